using Microsoft.CodeAnalysis;

namespace Plait.Generator;

/// <summary>Every diagnostic. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class Rules
{
    public static readonly DiagnosticDescriptor ConnectWithoutAuthority = new(
        "PLT001",
        "CONNECT needs an authority",
        "CONNECT needs the host and port to reach; write [Connect(\"{{host}}:443\")]",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidConnectAuthority = new(
        "PLT002",
        "A CONNECT authority is a host and a port",
        "The authority {0}; write only a host and a port, such as \"example.com:443\"",
        "Plait.Connect",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor SchemeOrPathOnConnect = new(
        "PLT003",
        "CONNECT has no :scheme and no :path",
        "CONNECT must not have {0} (RFC 9113 §8.5); remove it",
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
        "'{0}' is a pseudo-header, which comes from the verb, the route and the base address; remove it",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidRoute = new(
        "PLT020",
        "A route is not a valid URI template",
        "The route {0}",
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
}
