using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Where a type of each <see cref="Shape"/> can go.</summary>
internal static class Places
{
    /// <summary>A generic type can nest itself with ever new arguments, which no check for cycles sees.</summary>
    private const int MaxDepth = 8;

    /// <summary>One text, wherever text goes. Bytes are their base64.</summary>
    public static bool IsValue(this ITypeSymbol type) => type.GetShape() is Shape.Text or Shape.Unknown or Shape.Bytes;

    public static bool IsValueList(this ITypeSymbol type) => type.GetShape() == Shape.List && type.ItemType()!.IsValue();

    /// <summary>A dictionary of values, or of lists of them.</summary>
    public static bool IsValueMap(this ITypeSymbol type) =>
        type.GetShape() == Shape.Map && type.EntryTypes() is var (key, value) && key.IsValue() && (value.IsValue() || value.IsValueList());

    /// <summary>Whether a body of this type is sent as it is, and not serialized.</summary>
    public static bool IsRawBody(this ITypeSymbol type) =>
        type.SpecialType == SpecialType.System_String || type.GetShape() is Shape.Bytes or Shape.File or Shape.Content;

    /// <summary>Whether it is a part of its own, or one for each item, and not serialized.</summary>
    public static bool IsPlainPart(this ITypeSymbol type) => IsOnePart(type.GetShape() == Shape.List ? type.ItemType()! : type);

    public static bool IsNamedParts(this ITypeSymbol type) =>
        type.GetShape() == Shape.Map
        && type.EntryTypes() is ({ SpecialType: SpecialType.System_String }, var value)
        && (IsOnePart(value) || (value.IsValueList() && value.ItemType()!.GetShape() != Shape.Bytes));

    /// <summary>
    /// Whether an unmarked parameter of a POST, PUT or PATCH is its body, as in Refit, and kept out of the URL. A type that
    /// has both properties and a text of its own is.
    /// </summary>
    public static bool IsImpliedBody(this ITypeSymbol type) => type.GetShape() switch
    {
        Shape.Text when type.IsTextByParsing() => type.ElementType() is not { } item || !IsPlainItem(item),
        Shape.Text => type.IsReferenceType && !type.HasTextForm(),
        Shape.List => !IsPlainItem(type.ItemType()!),
        _ => true,
    };

    /// <summary>The type, and those of its items and properties, as far as they go.</summary>
    public static IEnumerable<ITypeSymbol> Reachable(this ITypeSymbol type, int maxDepth = MaxDepth)
    {
        var seen = new HashSet<ITypeSymbol>(SymbolEqualityComparer.Default) { type };
        List<ITypeSymbol> level = [type];

        for (var depth = 0; depth <= maxDepth && level.Count > 0; depth++)
        {
            foreach (var found in level)
            {
                yield return found;
            }

            level = [.. level.SelectMany(Inside).Where(seen.Add)];
        }
    }

    private static bool IsPlainItem(ITypeSymbol item) => item.GetShape() is Shape.Text or Shape.Unknown && !item.IsTextByParsing();

    private static bool IsOnePart(ITypeSymbol type) => type.IsValue() || type.GetShape() is Shape.File or Shape.Content;

    private static IEnumerable<ITypeSymbol> Inside(ITypeSymbol type) => type.GetShape() switch
    {
        Shape.List or Shape.Map => [type.ItemType()!],
        Shape.Object => type.DataMembers().Where(property => property.Attribute(JsonNames.Serialization, "JsonIgnoreAttribute") is null).Select(property => property.Type),
        _ => [],
    };
}
