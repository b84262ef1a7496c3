using System.Net;
using System.Text;
using Plait.Calls;

namespace Plait;

/// <summary>A base address and options, with credentials put where an API wants them. A null credential changes nothing.</summary>
public sealed class ApiAccess
{
    private const string Authorization = "Authorization";

    /// <summary>Starts with no credentials but those in the options.</summary>
    /// <param name="address">The base address.</param>
    /// <param name="options">The options, which are not changed.</param>
    public ApiAccess(Uri address, ApiOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(address);
        Address = address;
        Options = options ?? ApiOptions.Default;
    }

    /// <summary>The base address for a client, with any key in its query.</summary>
    public Uri Address { get; }

    /// <summary>The options for a client.</summary>
    public ApiOptions Options { get; }

    private bool IsAuthorized { get; init; }

    /// <summary>Adds a key in a header.</summary>
    /// <param name="name">The header's name.</param>
    /// <param name="key">Its value.</param>
    public ApiAccess WithHeader(string name, string? key)
    {
        if (key is null)
        {
            return this;
        }

        var headers = Options.Headers.Where(header => !header.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Append(new(name, key));
        return new(Address, Options.With(headers.ToDictionary(), Options.TokenProvider)) { IsAuthorized = Claim(name) };
    }

    /// <summary>Adds a key in the query.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="key">Its value.</param>
    public ApiAccess WithQuery(string name, string? key)
    {
        if (key is null)
        {
            return this;
        }

        var start = Address.Query.Length > 1 ? $"{Address.Query}&" : "?";
        var address = new Uri($"{Address.GetLeftPart(UriPartial.Path)}{start}{Uri.EscapeDataString(name)}={Uri.EscapeDataString(key)}");
        return new(address, Options) { IsAuthorized = IsAuthorized };
    }

    /// <summary>Adds a key in a cookie.</summary>
    /// <param name="name">The cookie's name.</param>
    /// <param name="key">Its value.</param>
    public ApiAccess WithCookie(string name, string? key)
    {
        var others = Options.Headers.FirstOrDefault(header => header.Key.Equals("Cookie", StringComparison.OrdinalIgnoreCase)).Value;
        return key is null ? this : WithHeader("Cookie", Cookies.Append(others, name, Cookies.Escape(Encoding.UTF8.GetBytes(key))));
    }

    /// <summary>Adds an Authorization header that does not change.</summary>
    /// <param name="scheme">The authentication scheme, such as <c>Bearer</c>.</param>
    /// <param name="token">The credentials.</param>
    public ApiAccess WithAuthorization(string scheme, string? token) => WithHeader(Authorization, token is null ? null : $"{scheme} {token}");

    /// <summary>Adds Basic authentication (RFC 7617).</summary>
    /// <param name="user">The user's name and password.</param>
    public ApiAccess WithBasic(NetworkCredential? user) =>
        WithAuthorization("Basic", user is null ? null : Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user.UserName}:{user.Password}")));

    /// <summary>Adds tokens that are fetched when they are needed.</summary>
    /// <param name="tokens">Their provider.</param>
    public ApiAccess WithTokens(TokenProvider? tokens) =>
        tokens is null ? this : new(Address, Options.With(Options.Headers, tokens)) { IsAuthorized = Claim(Authorization) };

    /// <summary>A second credential for the one header would replace the first in silence.</summary>
    private bool Claim(string header) => (header.Equals(Authorization, StringComparison.OrdinalIgnoreCase), IsAuthorized) switch
    {
        (true, true) => throw new ArgumentException("Two credentials are for the Authorization header. Give one, and make another client for the other."),
        var (claims, _) => claims || IsAuthorized,
    };
}
