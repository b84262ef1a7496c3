using System.Text;

namespace Plait.Cli;

/// <summary>Makes identifiers of any text.</summary>
internal static class Words
{
    private const int LongestName = 160;

    private static readonly Dictionary<char, string> Symbols = new()
    {
        ['<'] = "Less",
        ['>'] = "Greater",
        ['='] = "Equal",
        ['!'] = "Not",
        ['*'] = "Star",
        ['+'] = "Plus",
    };

    /// <summary>Gives letters and digits only, which may be none or start with a digit.</summary>
    public static string Pascal(string text)
    {
        var name = new StringBuilder();

        foreach (var word in Split(text))
        {
            // 1.5 and 15 must differ.
            if (name.Length > 0 && char.IsDigit(name[^1]) && char.IsDigit(word[0]))
            {
                name.Append('_');
            }

            name.Append(char.ToUpperInvariant(word[0])).Append(word[1..].ToLowerInvariant());
        }

        return name.ToString(0, Math.Min(name.Length, LongestName));
    }

    /// <param name="text">The text.</param>
    /// <param name="fallback">Stands for a text with no letters, and before one that starts with a digit.</param>
    public static string Identifier(string text, string fallback) => Pascal(text) is [var first, ..] name && char.IsLetter(first) ? name : fallback + Pascal(text);

    public static string Camel(string text, string fallback)
    {
        var name = Identifier(text, fallback);
        return char.ToLowerInvariant(name[0]) + name[1..];
    }

    /// <summary>For comparing names whatever their style.</summary>
    public static string Plain(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Returns null for a word that is not clearly a plural.</summary>
    public static string? Singular(string name)
    {
        return name switch
        {
            _ when EndsIn("Series") => null,
            _ when EndsIn("ovies", "aches") => name[..^1],
            _ when EndsIn("ies") => $"{name[..^3]}y",
            _ when EndsIn("sses", "shes", "ches", "xes", "tuses") => name[..^2],
            [_, .., not ('s' or 'u' or 'i'), 's'] => name[..^1],
            _ => null,
        };

        bool EndsIn(params string[] endings) => Array.Exists(endings, ending => name.EndsWith(ending, StringComparison.Ordinal));
    }

    public static bool IsIdentifier(string text) =>
        text is [var first, ..] && !char.IsDigit(first) && text.All(character => char.IsLetterOrDigit(character) || character == '_');

    private static IEnumerable<string> Split(string text)
    {
        var start = 0;

        for (var index = 0; index <= text.Length; index++)
        {
            var isInWord = index < text.Length && char.IsLetterOrDigit(text[index]);

            if (index > start && (!isInWord || StartsWord(text, index)))
            {
                yield return text[start..index];
                start = index;
            }

            if (!isInWord)
            {
                start = index + 1;

                if (index < text.Length && Symbols.TryGetValue(text[index], out var symbol))
                {
                    yield return symbol;
                }
            }
        }
    }

    /// <summary>As the P in "getPet" and in "HTTPProxy", but not the D in "IDs".</summary>
    private static bool StartsWord(string text, int index)
    {
        var rest = text.AsSpan(index + 1);
        var isPlural = rest is ['s'] || (rest is ['s', var after, ..] && !char.IsLower(after));
        var startsLowerCase = rest is [var next, ..] && char.IsLower(next) && !isPlural;

        return char.IsUpper(text[index]) && (!char.IsUpper(text[index - 1]) || startsLowerCase);
    }
}
