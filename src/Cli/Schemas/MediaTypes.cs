namespace Plait.Cli;

/// <summary>What a media type says of its content.</summary>
internal static class MediaTypes
{
    public const string Json = "application/json";
    public const string Form = "application/x-www-form-urlencoded";
    public const string Multipart = "multipart/form-data";
    public const string Events = "text/event-stream";

    private static readonly string[] LineSubtypes =
        ["x-ndjson", "ndjson", "jsonl", "x-jsonl", "jsonlines", "x-jsonlines", "json-seq", "stream+json", "x-json-stream"];

    public static string Essence(string type) => type.Split(';')[0].Trim().ToLowerInvariant();

    public static bool IsJson(string type) => !IsStream(type) && Essence(type).Split('/', '+') is [_, .., "json"];

    public static bool IsText(string type) => Essence(type) is var name
        && (name.StartsWith("text/", StringComparison.Ordinal) || name.EndsWith("xml", StringComparison.Ordinal) || name.EndsWith("yaml", StringComparison.Ordinal));

    public static bool IsRange(string type) => type.Contains('*', StringComparison.Ordinal);

    public static bool IsStream(string type) => Essence(type) == Events || IsLines(type);

    public static bool IsLines(string type) => IsWatch(type) || LineSubtypes.Contains(Essence(type).Split('/')[^1]);

    /// <summary>Kubernetes's stream of changes.</summary>
    public static bool IsWatch(string type) => type.Replace(" ", "", StringComparison.Ordinal) == "application/json;stream=watch";
}
