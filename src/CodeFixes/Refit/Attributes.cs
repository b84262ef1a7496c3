using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plait.Declarations;

namespace Plait.CodeFixes;

/// <summary>The attributes whose arguments or names differ.</summary>
internal static class Attributes
{
    private static readonly Regex PathPlaceholder = new(@"(?<=^[^?]*)\{(?:\*\*)?(?=[\w.]+\})");
    private static readonly Regex OptionalSegment = new(@"/\{([\w.]+)\?\}");
    private static readonly Regex NameWithDash = new(@"\{[^{}]*-[^{}]*\}");

    public static void Move(AttributeSyntax attribute, Edits edits)
    {
        if (edits.SymbolOf(attribute) is not IMethodSymbol constructor || !constructor.IsRefit())
        {
            return;
        }

        switch (constructor.ContainingType.Name)
        {
            case "BodyAttribute":
                // Whatever has a length is sent with it.
                Rewrite(attribute, edits, [Argument("serializationMethod")?.ToString().Replace(".Json", ".Serialized").Replace("Refit.", "Plait."), .. Named()]);
                break;

            case "MultipartAttribute":
                Rewrite(attribute, edits, []);
                break;

            case "QueryAttribute":
                MoveQuery(attribute, edits, Argument);
                break;

            case "PathPrefixAttribute":
                Remove(attribute, edits);
                break;

            case "QueryUriFormatAttribute" when IsUnescaped(attribute, edits):
                edits.Replace(attribute.Span, "AllowReserved");
                break;

            case "QueryUriFormatAttribute":
                Remove(attribute, edits);
                break;

            case var _ when constructor.ContainingType.BaseType?.Name == "HttpMethodAttribute" && Argument("path") is { } route:
                MoveRoute(attribute, route, edits);
                break;
        }

        ExpressionSyntax? Argument(string name)
        {
            var positional = attribute.ArgumentList?.Arguments.Where(argument => argument.NameEquals is null).ToList() ?? [];
            var index = constructor.Parameters.Select(parameter => parameter.Name).ToList().IndexOf(name);
            var named = positional.Find(argument => argument.NameColon?.Name.Identifier.ValueText == name);
            return (named ?? (index >= 0 && positional.ElementAtOrDefault(index) is { NameColon: null } unnamed ? unnamed : null))?.Expression;
        }

        IEnumerable<string> Named() => attribute.ArgumentList?.Arguments.Where(argument => argument.NameEquals is not null).Select(argument => argument.ToString()) ?? [];
    }

    /// <summary>Refit's first string is a delimiter, and ours is a name.</summary>
    private static void MoveQuery(AttributeSyntax attribute, Edits edits, Func<string, ExpressionSyntax?> argument)
    {
        var named = attribute.ArgumentList?.Arguments.Where(item => item.NameEquals is not null).ToList() ?? [];
        var name = named.Find(item => item.NameEquals!.Name.Identifier.ValueText == "Name");
        var delimiter = argument("delimiter") is { } given && edits.Model.GetConstantValue(given).Value is not "." ? given : null;
        var prefix = argument("prefix") is { } text && edits.Model.GetConstantValue(text).Value is string { Length: > 0 } ? text : null;
        var target = edits.Model.GetDeclaredSymbol(attribute.Parent!.Parent!);

        if (prefix is not null && (target is not IParameterSymbol || attribute.Parent.Parent!.Parent?.Parent is RecordDeclarationSyntax))
        {
            edits.Report(attribute, "the prefix of a property is now its whole key. Add the delimiter and its name.");
        }
        else if (target is IParameterSymbol parameter && !HasKeysOfItsOwn(parameter.Type))
        {
            prefix = null;
            delimiter = null;
        }

        var key = (prefix ?? name?.Expression)?.ToString();
        var list = argument("collectionFormat")?.ToString();

        Rewrite(attribute, edits,
        [
            key ?? list,
            key is not null && list is not null ? $"CollectionFormat = {list}" : null,
            delimiter is null ? null : $"Delimiter = {delimiter}",
            argument("format") is { } format ? $"Format = {format}" : null,
            .. named.Where(item => item != name).Select(item => item.ToString()),
        ]);
    }

    /// <summary>Refit ignores the prefix of anything but an object or a dictionary.</summary>
    private static bool HasKeysOfItsOwn(ITypeSymbol type) =>
        type.SpecialType == SpecialType.System_Object
        || type.AllInterfaces.Append(type).Any(contract => contract.Name is "IDictionary" or "IReadOnlyDictionary")
        || (type.TypeKind is not (TypeKind.Enum or TypeKind.Array) && type.ContainingNamespace?.ToDisplayString().Split('.')[0] != "System");

    private static void MoveRoute(AttributeSyntax verb, ExpressionSyntax route, Edits edits)
    {
        var attributes = ((MemberDeclarationSyntax)verb.Parent!.Parent!).AttributeLists.SelectMany(list => list.Attributes);
        var isUnescaped = attributes.Any(attribute => IsUnescaped(attribute, edits));

        if (edits.Model.GetConstantValue(route).Value is not string path)
        {
            return;
        }

        var moved = isUnescaped ? PathPlaceholder.Replace(path, "{+") : path.Replace("{**", "{+");
        moved = OptionalSegment.Replace(moved, "{/$1}").Replace(" ", "%20");

        if (NameWithDash.IsMatch(path))
        {
            edits.Report(verb, "a placeholder cannot have a dash. Give it the name of its parameter, and remove that one's [AliasAs].");
        }

        if (verb.ArgumentList!.Arguments[0].NameColon is { } name)
        {
            edits.Replace(name.Name.Span, "route");
        }

        if (moved != path)
        {
            edits.Replace(route.Span, SymbolDisplay.FormatLiteral(moved, quote: true));
        }
    }

    private static bool IsUnescaped(AttributeSyntax attribute, Edits edits) =>
        edits.SymbolOf(attribute)?.ContainingType.Name == "QueryUriFormatAttribute"
        && attribute.ArgumentList?.Arguments is [var format]
        && edits.Model.GetConstantValue(format.Expression).Value is not (int)UriFormat.UriEscaped;

    private static void Rewrite(AttributeSyntax attribute, Edits edits, string?[] arguments)
    {
        if (attribute.ArgumentList is not { } old)
        {
            return;
        }

        foreach (var name in old.DescendantNodes().OfType<IdentifierNameSyntax>())
        {
            if (name.Identifier.ValueText is "Compression" or "CompressionLevel" or "JsonLines" or "TreatAsString" or "SerializeNull" && edits.SymbolOf(name).IsRefit())
            {
                edits.Report(attribute, Advice.For(name.Identifier.ValueText));
            }
        }

        var list = string.Join(", ", arguments.OfType<string>()).Replace(".RefitParameterFormatter", ".Csv").Replace("Refit.CollectionFormat", "Plait.CollectionFormat");
        edits.Replace(old.Span, list.Length == 0 ? "" : $"({list})");
    }

    private static void Remove(AttributeSyntax attribute, Edits edits)
    {
        var list = (AttributeListSyntax)attribute.Parent!;

        if (list.Attributes.Count == 1)
        {
            edits.Remove(list);
        }
        else
        {
            edits.Remove(list.Attributes, attribute);
        }
    }
}
