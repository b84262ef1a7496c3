using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Reads the [PageToken] of a paged method: where the token goes, and how it gets its type.</summary>
internal sealed class PageTokenReader(IMethodSymbol method, AttributeData paged, Findings findings)
{
    private const string ParsedJson = "global::System.Text.Json.JsonElement.Parse(text)";

    private static readonly Regex PageNumber = new("^(p|pg|(current|start)?page(number|num|no|nr|index|idx|id)?)$", RegexOptions.CultureInvariant);
    private static readonly Regex Offset = new("^(.*offset|skip|start|start(at|index)|from|first(result|index)?)$", RegexOptions.CultureInvariant);

    private readonly List<IParameterSymbol> _marked = [.. Marked(method)];
    private MemberPath? _path;

    public bool HasParameter => _marked.Count > 0;

    public static IEnumerable<IParameterSymbol> Marked(IMethodSymbol method) =>
        method.Parameters.Where(parameter => parameter.PlaitAttribute("PageTokenAttribute") is not null);

    public static bool IsToken(ITypeSymbol type) => type.GetShape() is Shape.Text or Shape.Json || type.SpecialType == SpecialType.System_Object;

    public static bool IsInteger(ITypeSymbol type) => type.WithoutNullable().SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    /// <param name="given">The type of the member that the token comes from, if it comes from one.</param>
    public PageTokenModel? Read(ITypeSymbol? given)
    {
        CheckParameters();

        if (_marked is not [var parameter, ..])
        {
            return null;
        }

        var member = parameter.PlaitAttribute("PageTokenAttribute")!.String(0);
        _path = member.Value.Length == 0 ? new MemberPath(parameter.Type, []) : MemberPath.Read(parameter.Type, member, findings);

        if (_path is null)
        {
            return null;
        }

        var type = _path.Type.WithoutNullable();
        var members = _path.Members.Select((_, index) => ReadMember(_path, index, member.Location)).ToEquatableArray();

        return new PageTokenModel(parameter.ToIdentifier(), parameter.Type.ToSource(), _path.From(parameter.ToIdentifier()), Conversion(parameter, type, given), members)
        {
            IsJson = type.GetShape() is Shape.Json or Shape.Unknown,
            CountsFrom = parameter.HasExplicitDefaultValue && IsInteger(parameter.Type) && $"{parameter.ExplicitDefaultValue}" is ("0" or "1") and var first ? first : null,
        };
    }

    /// <summary>To take a page number for an offset would skip items in silence, so a name that says neither is an error.</summary>
    public string? ReadCounting(bool hasTotal)
    {
        if (_path is null)
        {
            return null;
        }

        if (!IsInteger(_path.Type))
        {
            Reject(paged.GetLocation(), "has no source for its token, which is no number; set Next, NextFromItem or NextHeader");
            return null;
        }

        var argument = _path.Members.Aggregate(new ArgumentPath(_marked[0]), (owner, member) => owner.Members.FirstOrDefault(inner => inner.Symbol.Name == member.Name) ?? owner);
        string[] names = [Simplify(argument.WireName), Simplify(_path.Members is [.., var last] ? last.Name : _marked[0].Name)];

        var counting = paged.Value("Counts") switch
        {
            1 => "Items",
            2 => "Pages",
            _ when paged.String("TotalPages") is not null => "Pages",
            _ => names.Select(name => PageNumber.IsMatch(name) ? "Pages" : Offset.IsMatch(name) ? "Items" : null).FirstOrDefault(found => found is not null),
        };

        if (counting is null && (!hasTotal || Array.Exists(names, name => name.Contains("pag"))))
        {
            Reject(paged.GetLocation(), $"does not say what '{argument.DisplayName}' counts; set Counts to PageCounting.Items or PageCounting.Pages");
        }

        return counting ?? "Items";

        static string Simplify(string name) => string.Concat(name.Where(char.IsLetter)).ToLowerInvariant();
    }

    private static bool ParsesItself(ITypeSymbol type) =>
        type.AllInterfaces.Any(contract => SymbolEqualityComparer.Default.Equals(contract.ArgumentOf("System", "IParsable"), type));

    private static bool HasParseMethod(ITypeSymbol type) => type.GetMembers("Parse").Any(member =>
        member is IMethodSymbol { IsStatic: true, Arity: 0, DeclaredAccessibility: Accessibility.Public, Parameters: [{ Type.SpecialType: SpecialType.System_String }] } parse
        && SymbolEqualityComparer.Default.Equals(parse.ReturnType, type));

    private void CheckParameters()
    {
        foreach (var second in _marked.Skip(1))
        {
            findings.Reject(SignatureRules.ConflictingParameters, second.FirstLocation(), second.Name, "[PageToken]");
        }

        foreach (var parameter in method.Parameters)
        {
            if (parameter.RefKind != RefKind.None)
            {
                Reject(parameter.FirstLocation(), $"keeps '{parameter.Name}' for each page; pass it by value");
            }
            else if (parameter.Type.AsyncElementType() is not null || parameter.Type.IsOrDerivesFrom("System.IO", "Stream"))
            {
                Reject(parameter.FirstLocation(), $"may send '{parameter.Name}' more than once, but it can be read only once; pass bytes or a FileInfo");
            }
        }
    }

    private string Conversion(IParameterSymbol parameter, ITypeSymbol type, ITypeSymbol? given)
    {
        var source = type.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToSource();

        var conversion = type switch
        {
            { SpecialType: SpecialType.System_String } => "Text",
            _ when type.SpecialType == SpecialType.System_Object || type.Is("System.Text.Json", "JsonElement") => $"Convert(static text => {ParsedJson})",
            _ when type.Is("System.Text.Json.Nodes", "JsonNode") => $"Convert(static text => {source}.Parse(text))",
            _ when type.Is("System", "Uri") => $"Convert(static text => new {source}(text, global::System.UriKind.RelativeOrAbsolute))",
            _ when type.IsOrDerivesFrom("Plait", "OpenUnion") => $"Convert(static text => global::Plait.OpenType.Of<{source}>().Read({ParsedJson}))",
            _ when ParsesItself(type) => $"Parse<{source}>()",
            _ when IsToken(type) && HasParseMethod(type) => $"Convert<{source}>(static text => {source}.Parse(text))",
            _ when IsToken(type) && SymbolEqualityComparer.Default.Equals(given?.WithoutNullable(), type) => $"Convert<{source}>(parse: null)",
            _ => null,
        };

        if (conversion is null)
        {
            var advice = type.GetShape() == Shape.Object
                ? "name its member that takes the token, as in [PageToken(\"Cursor\")]"
                : "use a string, or a type that is IParsable";

            Reject(parameter.FirstLocation(), $"cannot make its token a {type.ToShortName()}; {advice}");
        }

        return conversion ?? "";
    }

    private TokenMember ReadMember(MemberPath path, int index, Location? location)
    {
        var member = path.Members[index];
        var declared = path.TypeAt(index);
        var owner = declared.WithoutNullable();
        var hasWith = owner.IsRecord || owner.IsValueType;

        var canBeSet = member is IFieldSymbol { IsReadOnly: false }
            || (member is IPropertySymbol { SetMethod: { DeclaredAccessibility: Accessibility.Public } setter } && (hasWith || !setter.IsInitOnly));

        var canBeMade = owner is INamedTypeSymbol { IsAbstract: false } named
            && named.InstanceConstructors.Any(constructor => constructor.DeclaredAccessibility == Accessibility.Public && constructor.Parameters.All(parameter => parameter.IsOptional))
            && !owner.DataMembers().Any(property => property.IsRequired);

        if (!canBeSet)
        {
            Reject(location, $"cannot put its token in '{member.Name}'; give that a 'set' accessor, or make its type a record");
        }
        else if (!canBeMade && declared.NullableAnnotation == NullableAnnotation.Annotated)
        {
            Reject(location, $"cannot make a {owner.ToShortName().TrimEnd('?')} for its token when there is none; do not let it be null");
        }

        var isMade = canBeMade && (!declared.IsValueType || declared.AllowsNull());
        return new TokenMember(member.ToIdentifier(), isMade ? $"new {owner.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToSource()}()" : null, hasWith);
    }

    private void Reject(Location? location, string problem) => findings.Reject(PagingRules.InvalidPaging, location, method.Name, problem);
}
