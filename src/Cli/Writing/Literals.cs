using System.Globalization;
using System.Text;

namespace Plait.Cli;

/// <summary>Small pieces of C#, in which a document's text stays text.</summary>
internal static class Literals
{
    /// <summary>Whether a character could end a line, steer a terminal or reorder what a reader sees.</summary>
    public static bool IsInvisible(Rune rune) => Rune.GetUnicodeCategory(rune)
        is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator or UnicodeCategory.OtherNotAssigned;

    /// <summary>Puts a blank for each invisible character.</summary>
    public static string Visible(string text) => string.Concat(text.EnumerateRunes().Select(rune => IsInvisible(rune) ? " " : rune.ToString()));

    public static string Of(string text)
    {
        var literal = new StringBuilder("\"");

        foreach (var character in text)
        {
            literal.Append(character switch
            {
                '"' or '\\' => $"\\{character}",
                _ when char.IsSurrogate(character) || IsInvisible(new Rune(character)) => $"\\u{(int)character:X4}",
                _ => $"{character}",
            });
        }

        return literal.Append('"').ToString();
    }

    public static string Of(Constant constant) => constant.IsString ? Of(constant.Text) : constant.Text;

    public static string Of(IEnumerable<string> texts) => string.Join(", ", texts.Select(Of));

    public static string Of(ApiType type) => type switch
    {
        NamedType named => named.Declaration.Name,
        ListType list => $"List<{Of(list.Item)}>",
        MapType map => $"Dictionary<string, {Of(map.Item)}>",
        WrappedType wrapped => $"{wrapped.Name}<{Of(wrapped.Argument)}>",
        _ => ((ScalarType)type).Name,
    } + (type.IsNullable ? "?" : "");

    /// <summary>The OpenType of a type.</summary>
    public static string DescriptionOf(ApiType type) => type switch
    {
        CollectionType { Item: CollectionType { IsNullable: true } inner } outer => $"OpenType.{KindOf(outer)}<{Of(inner)}>({DescriptionOf(inner)}!)",
        CollectionType { Item: CollectionType inner } outer => $"OpenType.{KindOf(outer)}({DescriptionOf(inner)})",
        CollectionType collection => $"OpenType.{KindOf(collection)}<{Of(collection.Item)}>()",
        _ => $"OpenType.Of<{Of(type.NotNull)}>()",
    };

    public static string Identifier(string name) => ReservedNames.IsKeyword(name) ? $"@{name}" : name;

    /// <summary>Leaves out the arguments that are null, and the parentheses of none.</summary>
    public static string Attribute(string name, params IEnumerable<string?> arguments) =>
        string.Join(", ", arguments.OfType<string>()) is [_, ..] list ? $"{name}({list})" : name;

    private static string KindOf(CollectionType collection) => collection is ListType ? "List" : "Map";
}
