using System.Net.Http.Headers;
using Plait.Protocol;

namespace Plait.Calls;

/// <summary>The two things that matter here of a Content-Type (RFC 9110 §8.3). The name is in lower case, or empty.</summary>
internal readonly record struct MediaType(string Name, string? Charset)
{
    public bool IsEventStream => Name == "text/event-stream";

    public bool IsMultipart => Name.StartsWith("multipart/", StringComparison.Ordinal);

    public bool IsJson => Name is "application/json" or "text/json" || Name.EndsWith("+json", StringComparison.Ordinal);

    public bool IsJsonLines =>
        Name is "application/x-ndjson" or "application/ndjson" or "application/jsonl" or "application/jsonlines"
            or "application/x-jsonlines" or "application/json-lines" or "application/stream+json";

    /// <summary>RFC 7464 §4 and RFC 8091.</summary>
    public bool IsJsonSequence => Name == "application/json-seq" || Name.EndsWith("+json-seq", StringComparison.Ordinal);

    public static MediaType Of(FieldList fields)
    {
        // Parsed a piece at a time, so that one odd parameter does not hide the rest.
        var pieces = (fields.GetString("content-type"u8) ?? "").Split(';', StringSplitOptions.TrimEntries);
        string? charset = null;

        foreach (var piece in pieces.AsSpan(1))
        {
            if (NameValueHeaderValue.TryParse(piece, out var parameter) && parameter.Name.Equals("charset", StringComparison.OrdinalIgnoreCase))
            {
                charset ??= parameter.Value?.Trim('"');
            }
        }

        return new MediaType(pieces[0].ToLowerInvariant(), charset is "" ? null : charset);
    }
}
