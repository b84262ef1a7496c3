using System.Net;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>What the platform's reading of HTTPS_PROXY and its kin leaves out. Like the platform, it reads them once.</summary>
internal sealed class ProxyVariables(Func<string, string?> read)
{
    private static readonly ProxyVariables OfProcess = new(Environment.GetEnvironmentVariable);

    private readonly string? _forHttps = Find(read, "https_proxy") ?? Find(read, "all_proxy");

    /// <summary>Under CGI, any client can set HTTP_PROXY with a Proxy header.</summary>
    private readonly string? _forHttp =
        (read("GATEWAY_INTERFACE") is null ? Find(read, "http_proxy") : UnlessBlank(read("http_proxy"))) ?? Find(read, "all_proxy");

    public ProxyExemptions Exemptions { get; } = new(Find(read, "no_proxy"));

    private bool IsEmpty => _forHttps is null && _forHttp is null && Exemptions.IsEmpty;

    /// <summary>Null unless the policy is the system's, as a user's own has nothing to do with the variables.</summary>
    public static ProxyVariables? Behind(IWebProxy policy)
    {
        // Asked first, since reflection takes a native program a while to set up.
        if (OfProcess.IsEmpty)
        {
            return null;
        }

        return policy.GetType().Assembly == typeof(HttpClient).Assembly ? OfProcess : null;
    }

    /// <summary>The platform does not know socks5h, and takes 80 for the port of SOCKS.</summary>
    public Uri? FindSocksProxyFor(Origin origin) => AddressFor(origin) is { } address && Socks.IsScheme(address.Scheme) ? address : null;

    /// <summary>The platform passes over a value that it cannot read, as if there were no proxy.</summary>
    public bool NameUnusableProxyFor(Origin origin) =>
        ValueFor(origin) is not null && !(AddressFor(origin) is { } address && ProxyRoute.IsUsable(address));

    private string? ValueFor(Origin origin) => origin.IsSecure ? _forHttps : _forHttp;

    private Uri? AddressFor(Origin origin)
    {
        if (ValueFor(origin)?.Trim() is not { } value)
        {
            return null;
        }

        var (scheme, rest) = value.Split("://", 2) is [var before, var after] ? (before, after) : ("http", value);

        // As in curl, a password need not be escaped.
        var loginEnd = rest.LastIndexOf('@');
        var login = rest[..Math.Max(loginEnd, 0)].Split(':', 2).Select(part => Uri.EscapeDataString(Uri.UnescapeDataString(part)));
        var authority = loginEnd < 0 ? rest : string.Join(':', login) + rest[loginEnd..];

        return Uri.TryCreate($"{scheme}://{authority}", UriKind.Absolute, out var address) ? address : null;
    }

    private static string? Find(Func<string, string?> read, string name) => UnlessBlank(read(name)) ?? UnlessBlank(read(name.ToUpperInvariant()));

    private static string? UnlessBlank(string? value) => string.IsNullOrWhiteSpace(value) ? null : value;
}
