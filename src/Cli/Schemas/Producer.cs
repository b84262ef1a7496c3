using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Knows where the frameworks that write documents say one thing, and their servers do another.</summary>
internal sealed partial class Producer(SchemaReader schemas)
{
    private static readonly string[] FileClasses =
    [
        "FileResult", "FileContentResult", "FileStreamResult", "PhysicalFileResult", "VirtualFileResult",
        "ByteArrayResource", "InputStreamResource", "FileSystemResource", "StreamingResponseBody",
    ];

    /// <summary>Its documents give no styles, and it binds objects by dots and dictionaries by brackets, never as JSON.</summary>
    public bool IsAspNetCore { get; } = AspNetCoreTitle().IsMatch(schemas.Document.Root["info"]?.TextOf("title") ?? "")
        || schemas.Document.Schemas.Any(schema => schema.Key is "IFormFile" or "IFormFileCollection" || schema.MembersOf("properties").Any(IsAspNetCoreInteger));

    /// <summary>grpc-gateway calls a stream of messages <c>application/json</c>, and says so only in prose.</summary>
    public static bool IsGrpcStream(Node response) => response.TextOf("description")?.Contains("(streaming responses)", StringComparison.Ordinal) == true;

    /// <summary>Whether a response's schema is of the class that sends a file, or is Spring's list of the file's bytes.</summary>
    public bool IsFile(Node core, string mediaType) =>
        (FileClasses.Contains(schemas.NameOf(core)?.Split('.')[^1]) && HasMembersOfFile(core))
        || (core["items"]?.TextOf("format") == "byte" && !MediaTypes.IsJson(mediaType));

    /// <summary>Whether an event's schema is of Spring's class that sends events, and says nothing of their data.</summary>
    public bool IsEmitter(Node core) =>
        schemas.NameOf(core) is { } name && (name == "SseEmitter" || (name.StartsWith("ServerSentEvent", StringComparison.Ordinal) && !SchemaReader.HasProperties(core)));

    /// <summary>A model of the API's own may have such a name too.</summary>
    private static bool HasMembersOfFile(Node core) =>
        !SchemaReader.HasProperties(core) || core.MembersOf("properties").Any(member => Words.Plain(member.Key) is "filedownloadname" or "inputstream");

    private static bool IsAspNetCoreInteger(Node property) => property.TextOf("pattern") == @"^-?(?:0|[1-9]\d*)$";

    [GeneratedRegex(@"\A\S+ \| v\d\S*\z")]
    private static partial Regex AspNetCoreTitle();
}
