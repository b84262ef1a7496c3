using System.Text;

namespace Plait.Calls;

/// <summary>Reads the Link header (RFC 8288 §3), whose targets and quoted values may hold commas and semicolons.</summary>
internal static class LinkHeader
{
    private const string Blanks = " \t";

    public static string? FindNext(IEnumerable<string> lines) => lines.Select(line => FindNext(line.AsSpan())).FirstOrDefault(target => target is not null);

    private static string? FindNext(ReadOnlySpan<char> rest)
    {
        while (rest.IndexOf('<') is >= 0 and var start && rest[start..].IndexOf('>') is > 0 and var length)
        {
            var target = rest.Slice(start + 1, length - 1).Trim(Blanks);
            rest = rest[(start + length + 1)..];

            if (ReadRelations(ref rest).Split(' ', '\t').Contains("next", StringComparer.OrdinalIgnoreCase))
            {
                return target.ToString();
            }
        }

        return null;
    }

    /// <summary>Only the first <c>rel</c> counts (§3.3), and a link with an anchor is about another resource (§3.2).</summary>
    private static string ReadRelations(ref ReadOnlySpan<char> rest)
    {
        string? relations = null;
        var hasAnchor = false;

        while (rest.TrimStart(Blanks) is [';', .. var parameter])
        {
            rest = parameter;
            var name = ReadUntil(ref rest, "=;,");
            var value = rest is ['=', ..] ? ReadValue(ref rest) : "";

            relations ??= name.Equals("rel", StringComparison.OrdinalIgnoreCase) ? value : null;
            hasAnchor |= name.Equals("anchor", StringComparison.OrdinalIgnoreCase) && value.Length > 0;
        }

        return hasAnchor ? "" : relations ?? "";
    }

    private static string ReadValue(ref ReadOnlySpan<char> rest)
    {
        rest = rest[1..].TrimStart(Blanks);

        if (rest is not ['"', ..])
        {
            return ReadUntil(ref rest, ";,").Trim('\'');
        }

        var value = new StringBuilder();
        var index = 1;

        for (; index < rest.Length && rest[index] != '"'; index++)
        {
            value.Append(rest[index] == '\\' && index + 1 < rest.Length ? rest[++index] : rest[index]);
        }

        rest = rest[Math.Min(index + 1, rest.Length)..];
        return value.ToString();
    }

    private static string ReadUntil(ref ReadOnlySpan<char> rest, string ends)
    {
        var length = rest.IndexOfAny(ends) is >= 0 and var end ? end : rest.Length;
        var text = rest[..length].Trim(Blanks).ToString();
        rest = rest[length..];
        return text;
    }
}
