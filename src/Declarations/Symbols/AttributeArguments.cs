using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>Reads the arguments of attributes, half-typed ones too, and finds them in the source.</summary>
internal static class AttributeArguments
{
    public static Location? GetLocation(this AttributeData attribute) => attribute.Syntax()?.GetLocation();

    public static object? Value(this AttributeData attribute, int index) =>
        index < attribute.ConstructorArguments.Length && attribute.ConstructorArguments[index] is { Kind: not TypedConstantKind.Array } constant
            ? constant.Value
            : null;

    public static object? Value(this AttributeData attribute, string property) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == property).Value is { Kind: not TypedConstantKind.Array } constant
            ? constant.Value
            : null;

    public static SourceString String(this AttributeData attribute, int index) =>
        new(attribute.Value(index) as string ?? "", attribute.Expression(index), attribute.GetLocation());

    public static SourceString? String(this AttributeData attribute, string property) =>
        attribute.Value(property) is string value ? new SourceString(value, attribute.Expression(property), attribute.GetLocation()) : null;

    /// <summary>The items of the constructor's <c>params</c> array.</summary>
    public static IEnumerable<(object? Value, ExpressionSyntax? Syntax)> Items(this AttributeData attribute)
    {
        if (attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Array, IsNull: false } array])
        {
            return [];
        }

        var written = attribute.Positional().Select(argument => argument.Expression).ToList();

        List<ExpressionSyntax> expressions = written switch
        {
            [CollectionExpressionSyntax collection] => [.. collection.Elements.OfType<ExpressionElementSyntax>().Select(element => element.Expression)],
            [ArrayCreationExpressionSyntax { Initializer: { } initializer }] => [.. initializer.Expressions],
            [ImplicitArrayCreationExpressionSyntax creation] => [.. creation.Initializer.Expressions],
            _ => written,
        };

        return array.Values.Select((item, index) => (item.Value, index < expressions.Count ? expressions[index] : null));
    }

    public static IEnumerable<SourceString> Strings(this AttributeData attribute) =>
        attribute.Items().Select(item => new SourceString(item.Value as string ?? "", item.Syntax, attribute.GetLocation()));

    public static IEnumerable<string> Strings(this AttributeData attribute, string property) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == property).Value is { Kind: TypedConstantKind.Array, IsNull: false } array
            ? array.Values.Select(item => item.Value as string ?? "")
            : [];

    public static ExpressionSyntax? Expression(this AttributeData attribute, int index)
    {
        var name = attribute.AttributeConstructor?.Parameters.ElementAtOrDefault(index)?.Name;
        var arguments = attribute.Positional().ToList();

        var argument = arguments.Find(candidate => candidate.NameColon?.Name.Identifier.ValueText == name && name is not null)
            ?? (arguments.ElementAtOrDefault(index) is { NameColon: null } positional ? positional : null);

        return argument?.Expression;
    }

    public static ExpressionSyntax? Expression(this AttributeData attribute, string property) =>
        attribute.Syntax()?.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == property)?.Expression;

    /// <summary>The name of the enum member that an argument is.</summary>
    public static string? EnumName(this TypedConstant constant) =>
        constant.Kind == TypedConstantKind.Enum
            ? constant.Type!.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(member => Equals(member.ConstantValue, constant.Value))?.Name
            : null;

    public static string ToLiteral(this string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    private static AttributeSyntax? Syntax(this AttributeData attribute) => attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;

    private static IEnumerable<AttributeArgumentSyntax> Positional(this AttributeData attribute) =>
        attribute.Syntax()?.ArgumentList?.Arguments.Where(argument => argument.NameEquals is null) ?? [];
}
