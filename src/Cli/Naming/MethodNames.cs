using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Names an operation, and the group that it is in.</summary>
internal static partial class MethodNames
{
    /// <summary>Its first tag, or the start of an id such as <c>Disks_List</c>, or the first segment of its path that means something.</summary>
    public static string GroupOf(Operation operation) =>
        operation.Tags.FirstOrDefault(tag => Words.Pascal(tag).Length > 0)
        ?? (GroupedId().Match(operation.Id ?? "") is { Success: true } grouped ? grouped.Groups[1].Value : null)
        ?? SegmentsOf(operation).FirstOrDefault(segment => !IsPlaceholder(segment))
        ?? "Root";

    /// <summary>That a group is a controller is the server's affair.</summary>
    public static string LabelOf(Operation operation) => ControllerSuffix().Replace(Words.Identifier(GroupOf(operation), "Group"), "");

    public static List<string> CandidatesOf(Operation operation, string group)
    {
        var byPath = ByPath(operation);

        if (operation.Id is not { } id || Words.Pascal(id).Length == 0)
        {
            return [byPath];
        }

        var whole = Words.Identifier(id, Words.Pascal(operation.Verb));
        return Words.Pascal(Shorten(id, operation, group)) is [var first, ..] name && char.IsLetter(first) ? [name, whole, byPath] : [whole, byPath];
    }

    /// <summary>Drops what servers add to make an id unique, which its group does here.</summary>
    private static string Shorten(string id, Operation operation, string group)
    {
        var fastApiSuffix = $"{NotAWord().Replace(operation.Path, "_")}_{operation.Verb.ToLowerInvariant()}";

        if (id.EndsWith(fastApiSuffix, StringComparison.Ordinal))
        {
            return id[..^fastApiSuffix.Length];
        }

        var cut = Enumerable.Range(1, id.Length - 1).FirstOrDefault(index => !char.IsLetterOrDigit(id[index]) && IsGroup(id[..index]));
        var segments = id[cut..].Split('.', StringSplitOptions.RemoveEmptyEntries);

        // Google's have the service and every resource on the way.
        return Counter().Replace(string.Join('.', segments.Length > 2 ? segments[^2..] : segments), "");

        bool IsGroup(string prefix) => Words.Plain(prefix) == Words.Plain(group) || prefix.EndsWith("Controller", StringComparison.Ordinal);
    }

    private static string ByPath(Operation operation)
    {
        var segments = SegmentsOf(operation).ToList();
        var words = segments.Select((segment, index) => segment switch
        {
            _ when !IsPlaceholder(segment) => segment,
            _ when index > 0 && IsPlaceholder(segments[index - 1]) => $"and {segment}",
            _ => $"by {segment}",
        });

        return Words.Identifier($"{Words.Pascal(operation.Verb)} {(segments.Count == 0 ? "root" : string.Join(' ', words))}", "Call");
    }

    private static bool IsPlaceholder(string segment) => segment is ['{', ..];

    private static IEnumerable<string> SegmentsOf(Operation operation) =>
        operation.Path.Split('?', '#')[0].Split('/').Where(segment => Words.Pascal(segment).Length > 0).SkipWhile(segment => Preamble().IsMatch(segment));

    [GeneratedRegex(@"^(api|rest|v?[0-9][-0-9.]*((alpha|beta)[0-9]*)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Preamble();

    [GeneratedRegex("^([A-Z][A-Za-z0-9]+)_[A-Z][a-z][A-Za-z0-9]*$")]
    private static partial Regex GroupedId();

    [GeneratedRegex("(?<=.)Controller$")]
    private static partial Regex ControllerSuffix();

    [GeneratedRegex("(?<=[a-z][A-Z][a-z]+|^[a-z]+)_[0-9]{1,2}$")]
    private static partial Regex Counter();

    [GeneratedRegex(@"\W")]
    private static partial Regex NotAWord();
}
