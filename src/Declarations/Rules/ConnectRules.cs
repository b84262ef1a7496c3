using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>CONNECT and WebSockets: PLT001 to PLT009. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class ConnectRules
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
}
