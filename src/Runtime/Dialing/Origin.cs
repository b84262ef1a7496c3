using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Plait.Dialing;

/// <summary>A scheme, host and port (RFC 9110 §4.3.1), with their forms on the wire worked out once.</summary>
internal sealed class Origin : IEquatable<Origin>
{
    private readonly string _text;
    private readonly int _hashCode;

    private Origin(Uri uri, string? tlsName = null)
    {
        IsSecure = uri.Scheme is "wss" || uri.Scheme.StartsWith("https", StringComparison.Ordinal);
        Host = uri.IdnHost;
        TlsName = tlsName ?? Host;
        Port = uri.Port;

        // Uri.Host has an IPv6 address in brackets, and without the zone, which means nothing to the server.
        var host = uri.HostNameType == UriHostNameType.IPv6 ? uri.Host : Host;
        var authority = uri.IsDefaultPort ? host : string.Create(CultureInfo.InvariantCulture, $"{host}:{Port}");
        Authority = Encoding.UTF8.GetBytes(authority);

        _text = $"{(!IsHttp(uri) ? uri.Scheme : IsSecure ? "https" : "http")}://{authority}";
        _hashCode = _text.GetHashCode(StringComparison.Ordinal);
    }

    public bool IsSecure { get; }

    /// <summary>The name or address to connect to.</summary>
    public string Host { get; }

    /// <summary>The name to ask for by SNI, and to find in the certificate.</summary>
    public string TlsName { get; }

    public int Port { get; }

    public Uri Uri => field ??= new Uri(_text);

    /// <summary>The target of a CONNECT to this origin.</summary>
    public string HostAndPort => string.Create(CultureInfo.InvariantCulture, $"{(Host.Contains(':') ? Uri.Host : Host)}:{Port}");

    public byte[] Authority { get; }

    public ReadOnlySpan<byte> Scheme => IsSecure ? "https"u8 : "http"u8;

    /// <summary>A WebSocket's URI names the HTTP origin of its handshake (RFC 6455 §3).</summary>
    public static bool IsHttp(Uri uri) => uri is { IsAbsoluteUri: true, Scheme: "https" or "http" or "wss" or "ws" };

    public static Origin Of(Uri uri, [CallerArgumentExpression(nameof(uri))] string? parameter = null)
    {
        ArgumentNullException.ThrowIfNull(uri, parameter);
        return IsHttp(uri) ? new Origin(uri) : throw new ArgumentException("The address must be an absolute http or https URI.", parameter);
    }

    /// <summary>For an HttpClient, whose handlers may know other schemes, such as the <c>https+http</c> of service discovery.</summary>
    public static Origin OfAnyScheme(Uri uri, [CallerArgumentExpression(nameof(uri))] string? parameter = null) =>
        uri is { IsAbsoluteUri: true, IsFile: false, Host.Length: > 0 } ? new Origin(uri) : Of(uri, parameter);

    /// <summary>The same address, reached for the host that a Host header names.</summary>
    public Origin ForHost(string host) =>
        IsSecure && Uri.TryCreate($"https://{host}", UriKind.Absolute, out var named) && named.IdnHost != TlsName ? new Origin(Uri, named.IdnHost) : this;

    public bool Equals(Origin? other) => other is not null && _text == other._text && Host == other.Host && TlsName == other.TlsName;

    public override bool Equals(object? obj) => Equals(obj as Origin);

    public override int GetHashCode() => _hashCode;

    public override string ToString() => _text;
}
