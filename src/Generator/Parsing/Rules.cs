using Microsoft.CodeAnalysis;

namespace Plait.Generator;

/// <summary>Every diagnostic. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class Rules
{
    public static readonly DiagnosticDescriptor ConnectWithoutAuthority = new(
        "PLT001",
        "CONNECT needs an authority",
        "CONNECT needs the host and port to reach; give an authority such as \"example.com:443\"",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidConnectAuthority = new(
        "PLT002",
        "An authority is a host and a port",
        "The authority {0}; write only a host and a port, such as \"example.com:443\"",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor SchemeOrPathOnConnect = new(
        "PLT003",
        "Plain CONNECT has no :scheme and no :path",
        "Plain CONNECT must not have {0} (RFC 9113 §8.5); remove it",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ContentOnConnect = new(
        "PLT004",
        "CONNECT has no content",
        "CONNECT must not have {0}; remove it, and write to the tunnel",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ConnectResultIsNoTunnel = new(
        "PLT005",
        "CONNECT gives a tunnel",
        "CONNECT gives a tunnel, not '{0}'; return Task<Stream>",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor MisplacedProtocol = new(
        "PLT006",
        ":protocol needs CONNECT and a path",
        "':protocol' {0} (RFC 8441 §4); {1}",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor MisusedWebSocket = new(
        "PLT007",
        "A WebSocket method is declared wrongly",
        "A WebSocket {0}",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidField = new(
        "PLT010",
        "A field has an illegal character",
        "{0}",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor PseudoHeader = new(
        "PLT011",
        "Pseudo-headers are not set by hand",
        "'{0}' is a pseudo-header, which comes from the method and the target; remove it",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ConnectionSpecificField = new(
        "PLT012",
        "HTTP/2 has no connection-specific fields",
        "'{0}' is connection-specific, which HTTP/2 forbids (RFC 9113 §8.2.2); remove it",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidTe = new(
        "PLT013",
        "TE can only be trailers",
        "HTTP/2 allows TE only with the value 'trailers' (RFC 9113 §8.2.2); write that, or remove it",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor RepeatedField = new(
        "PLT014",
        "A single-valued field is given twice",
        "'{0}' can have only one value, and is given twice; remove one",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor DerivedField = new(
        "PLT015",
        "Host and Content-Length are not set by hand",
        "'{0}' comes from {1}, and a value that differs from that fails; remove it",
        "Plait.Fields",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ForbiddenTrailer = new(
        "PLT016",
        "A field is not allowed in trailers",
        "'{0}' is needed before the body, so it cannot be a trailer (RFC 9110 §6.5.1); send it as a header",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor HardCodedCredential = new(
        "PLT017",
        "A credential is in the source",
        "The value of '{0}' looks like a credential, which anyone who has the assembly can read; pass it in at run time",
        "Plait.Fields",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidRoute = new(
        "PLT020",
        "A route is not a valid URI template",
        "The {0}",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnboundPlaceholder = new(
        "PLT021",
        "A placeholder has no parameter",
        "No parameter of '{0}' fills '{1}'; {2}",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NoTextForm = new(
        "PLT022",
        "A value has no text form",
        "'{0}' cannot be written in {1}, as '{2}' has no text form; {3}",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor Fragment = new(
        "PLT023",
        "A target has no fragment",
        "A fragment is never sent; remove it, or write a literal '#' as %23",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor Backslash = new(
        "PLT024",
        "A target has no backslash",
        "A URI has no backslash; write '/', or a literal backslash as %5C",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NullableSegment = new(
        "PLT025",
        "A required segment may be null",
        "'{0}' may be null, but a path segment cannot be; make it non-nullable, or the segment optional with {{/{1}}}",
        "Plait.Routes",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor RepeatedQueryKey = new(
        "PLT026",
        "A query key is given twice",
        "The query already has the key '{0}'; rename one, or pass a list to repeat a key",
        "Plait.Routes",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NotExactlyOneVerb = new(
        "PLT030",
        "A method needs exactly one verb",
        "'{0}' {1}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnsupportedResult = new(
        "PLT031",
        "A return type is not supported",
        "'{0}' {1}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnsupportedParameter = new(
        "PLT032",
        "A parameter is not supported",
        "'{0}' {1}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ConflictingParameters = new(
        "PLT033",
        "Two parameters do one job",
        "'{0}' is a second {1}; a method can have only one",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor BodyWithMultipart = new(
        "PLT034",
        "[Body] and [Multipart] exclude each other",
        "'{0}' is the whole body, but [Multipart] makes a body of parts; remove [Body] to send it as a part",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor EventsWithoutStream = new(
        "PLT035",
        "Events need a stream result",
        "'{0}' is declared to give events, so it must return IAsyncEnumerable<T>",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidAttributeValue = new(
        "PLT036",
        "An attribute has a value that cannot work",
        "{0}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ClientCannotBeDeclared = new(
        "PLT037",
        "The client class cannot be declared",
        "No client can be generated for '{0}', as {1}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor VerbsWithoutClient = new(
        "PLT038",
        "An interface with verbs has no client",
        "'{0}' has verbs, but neither it nor an interface that inherits it has [ApiClient]; add that to get a client",
        "Plait.Signatures",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor BodyWithoutMeaning = new(
        "PLT039",
        "GET and HEAD have no body",
        "A body on {0} has no meaning, and many servers and proxies drop or refuse it (RFC 9110 §9.3.1); use POST, or the query",
        "Plait.Signatures",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor BodyResultOnHead = new(
        "PLT040",
        "A response to HEAD has no body",
        "A response to HEAD has no body to read as '{0}'; return Task, or Task<ApiResponse> for its headers",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ReconnectWithSpentBody = new(
        "PLT041",
        "A reconnect needs a body that can be replayed",
        "A reconnect sends the body again, but '{0}' may be readable only once; pass bytes or a file, or set Reconnect = false",
        "Plait.Signatures",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor StreamWithoutCancellation = new(
        "PLT042",
        "A stream method should take a CancellationToken",
        "'{0}' may wait for ever; add a CancellationToken parameter, so that callers need no WithCancellation",
        "Plait.Signatures",
        DiagnosticSeverity.Info,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor MissingFromJsonContext = new(
        "PLT050",
        "A type is missing from the JSON context",
        "'{1}' has no metadata for '{0}'; add [JsonSerializable(typeof({0}))] to it",
        "Plait.Json",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NoJsonContext = new(
        "PLT051",
        "A trimmed program needs a JSON context",
        "'{0}' uses JSON by reflection, which a trimmed or Native AOT program lacks; name a JsonSerializerContext in [ApiClient(JsonContext = ...)]",
        "Plait.Json",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor StreamNotEnumerated = new(
        "PLT060",
        "A stream is never enumerated",
        "'{0}' sends nothing until its result is enumerated; read it with await foreach",
        "Plait.Usage",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor TransportInLoop = new(
        "PLT061",
        "A transport is created in a loop",
        "Each '{0}' is a new pool, with new connections; create one before the loop, and share it",
        "Plait.Usage",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor SettingOutOfRange = new(
        "PLT062",
        "A setting is outside its range",
        "{0} must be from {1} to {2}",
        "Plait.Usage",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);
}
