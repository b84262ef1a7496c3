using System.Net;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>What the platform's reading of HTTPS_PROXY and its kin leaves out. Like the platform, it reads them once.</summary>
internal sealed class ProxyVariables(Func<string, string?> read)
{
    private static readonly ProxyVariables OfProcess = new(Environment.GetEnvironmentVariable);

    private readonly string? _forHttps = Find(read, "https_proxy") ?? Find(read, "all_proxy");
    private readonly string? _forHttp = Find(read, "http_proxy") ?? Find(read, "all_proxy");
    private readonly string[] _exemptions = Find(read, "no_proxy")?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public bool ExemptAll => _exemptions.Contains("*");

    private bool IsEmpty => _forHttps is null && _forHttp is null && _exemptions.Length == 0;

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

    /// <summary>The platform passes over a value that it cannot read, as if there were no proxy.</summary>
    public bool NameUnusableProxyFor(Origin origin)
    {
        if ((origin.IsSecure ? _forHttps : _forHttp) is not { } value || Array.Exists(_exemptions, entry => Covers(entry, origin)))
        {
            return false;
        }

        return !Uri.TryCreate(value.Contains("://", StringComparison.Ordinal) ? value : $"http://{value}", UriKind.Absolute, out var address)
            || address.Scheme is not ("http" or "https");
    }

    private static bool Covers(string exemption, Origin origin) =>
        $".{origin.Uri.Host}".EndsWith($".{exemption.TrimStart('.')}", StringComparison.OrdinalIgnoreCase);

    private static string? Find(Func<string, string?> read, string name) => UnlessBlank(read(name)) ?? UnlessBlank(read(name.ToUpperInvariant()));

    private static string? UnlessBlank(string? value) => string.IsNullOrWhiteSpace(value) ? null : value;
}
