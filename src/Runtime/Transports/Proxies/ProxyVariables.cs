using System.Net;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>What the platform's reading of HTTPS_PROXY and its kin leaves out.</summary>
internal sealed class ProxyVariables(Func<string, string?> read)
{
    private static readonly ProxyVariables OfProcess = new(Environment.GetEnvironmentVariable);

    public bool ExemptAll => Exemptions.Contains("*");

    private string[] Exemptions => FirstOf("no_proxy")?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>Null unless the policy is the system's, as a user's own has nothing to do with the variables.</summary>
    public static ProxyVariables? Behind(IWebProxy policy) => policy.GetType().Assembly == typeof(HttpClient).Assembly ? OfProcess : null;

    /// <summary>The platform passes over a value that it cannot read, as if there were no proxy.</summary>
    public bool NameUnusableProxyFor(Origin origin)
    {
        if (FirstOf(origin.IsSecure ? "https_proxy" : "http_proxy", "all_proxy") is not { } value || Exemptions.Any(entry => Covers(entry, origin)))
        {
            return false;
        }

        return !Uri.TryCreate(value.Contains("://", StringComparison.Ordinal) ? value : $"http://{value}", UriKind.Absolute, out var address)
            || address.Scheme is not ("http" or "https");
    }

    private static bool Covers(string exemption, Origin origin) =>
        $".{origin.Uri.Host}".EndsWith($".{exemption.TrimStart('.')}", StringComparison.OrdinalIgnoreCase);

    private string? FirstOf(params string[] names) => names
        .SelectMany(name => new[] { read(name), read(name.ToUpperInvariant()) })
        .FirstOrDefault(value => !string.IsNullOrWhiteSpace(value));
}
