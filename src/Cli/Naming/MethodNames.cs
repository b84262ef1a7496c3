using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Names an operation, and the group that it is in.</summary>
internal static partial class MethodNames
{
    /// <summary>Its first tag, or else the first segment of its path that means something.</summary>
    public static string GroupOf(Operation operation) =>
        operation.Tags.FirstOrDefault(tag => Words.Pascal(tag).Length > 0) ?? SegmentsOf(operation).FirstOrDefault(segment => !IsPlaceholder(segment)) ?? "Root";

    public static List<string> CandidatesOf(Operation operation, string group)
    {
        var byPath = ByPath(operation);

        if (operation.Id is not { } id || Words.Pascal(id).Length == 0)
        {
            return [byPath];
        }

        var whole = Words.Identifier(id, Words.Pascal(operation.Verb));

        // "Pets_List" in the group Pets. FastAPI puts the path and verb after the name.
        var cut = Enumerable.Range(1, id.Length - 1).FirstOrDefault(index => !char.IsLetterOrDigit(id[index]) && Words.Plain(id[..index]) == Words.Plain(group));
        var suffix = $"{NotAWord().Replace(operation.Path, "_")}_{operation.Verb.ToLowerInvariant()}";
        var shorter = id.EndsWith(suffix, StringComparison.Ordinal) ? id[..^suffix.Length] : id[cut..];

        return Words.Pascal(shorter) is [var first, ..] name && char.IsLetter(first) ? [name, whole, byPath] : [whole, byPath];
    }

    private static string ByPath(Operation operation)
    {
        var segments = SegmentsOf(operation).ToList();
        var words = segments.Select((segment, index) => !IsPlaceholder(segment) ? segment : index > 0 && IsPlaceholder(segments[index - 1]) ? $"and {segment}" : $"by {segment}");
        return Words.Identifier($"{Words.Pascal(operation.Verb)} {(segments.Count == 0 ? "root" : string.Join(' ', words))}", "Call");
    }

    private static bool IsPlaceholder(string segment) => segment is ['{', ..];

    private static IEnumerable<string> SegmentsOf(Operation operation) =>
        operation.Path.Split('?', '#')[0].Split('/').Where(segment => Words.Pascal(segment).Length > 0).SkipWhile(segment => Preamble().IsMatch(segment));

    [GeneratedRegex(@"^(api|rest|v?[0-9][-0-9.]*((alpha|beta)[0-9]*)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Preamble();

    [GeneratedRegex(@"\W")]
    private static partial Regex NotAWord();
}
