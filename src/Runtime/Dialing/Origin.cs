using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Plait.Dialing;

/// <summary>A scheme, host and port (RFC 9110 §4.3.1), with their forms on the wire worked out once.</summary>
internal sealed class Origin : IEquatable<Origin>
{
    private readonly string _text;
    private readonly int _hashCode;

    private Origin(Uri uri)
    {
        IsSecure = uri.Scheme == Uri.UriSchemeHttps;
        Host = uri.IdnHost;
        Port = uri.Port;

        // Uri.Host has an IPv6 address in brackets, and without the zone, which means nothing to the server.
        var host = uri.HostNameType == UriHostNameType.IPv6 ? uri.Host : Host;
        var authority = uri.IsDefaultPort ? host : string.Create(CultureInfo.InvariantCulture, $"{host}:{Port}");
        Authority = Encoding.UTF8.GetBytes(authority);

        _text = $"{uri.Scheme}://{authority}";
        _hashCode = _text.GetHashCode(StringComparison.Ordinal);
    }

    public bool IsSecure { get; }

    /// <summary>The name or address to connect to.</summary>
    public string Host { get; }

    public int Port { get; }

    public byte[] Authority { get; }

    public ReadOnlySpan<byte> Scheme => IsSecure ? "https"u8 : "http"u8;

    public static bool IsHttp(Uri uri) => uri.IsAbsoluteUri && (uri.Scheme == Uri.UriSchemeHttps || uri.Scheme == Uri.UriSchemeHttp);

    public static Origin Of(Uri uri, [CallerArgumentExpression(nameof(uri))] string? parameter = null)
    {
        ArgumentNullException.ThrowIfNull(uri, parameter);
        return IsHttp(uri) ? new Origin(uri) : throw new ArgumentException("The address must be an absolute http or https URI.", parameter);
    }

    public bool Equals(Origin? other) => other is not null && _text == other._text && Host == other.Host;

    public override bool Equals(object? obj) => Equals(obj as Origin);

    public override int GetHashCode() => _hashCode;

    public override string ToString() => _text;
}
