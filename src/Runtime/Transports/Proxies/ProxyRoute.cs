using System.Net;
using System.Text;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>The proxy for one origin, and the credentials for it.</summary>
internal sealed class ProxyRoute(string scheme, Origin proxy, NetworkCredential? login)
{
    /// <summary>Where the proxy is. One that speaks SOCKS is dialled as a cleartext origin would be.</summary>
    public Origin Proxy => proxy;

    public bool IsSocks => Socks.IsScheme(scheme);

    public static bool IsUsable(Uri address) =>
        address is { IsAbsoluteUri: true, Host.Length: > 0 } && (address.Scheme is "http" or "https" || Socks.IsScheme(address.Scheme));

    /// <summary>Returns null for an origin that is reached directly.</summary>
    /// <exception cref="Http2Exception">There is a proxy, but it cannot be used. Going around it is no option.</exception>
    public static ProxyRoute? Find(IWebProxy policy, Origin origin)
    {
        var variables = ProxyVariables.Behind(policy);

        if (variables?.Exemptions.Covers(origin) == true)
        {
            return null;
        }

        var address = variables?.FindSocksProxyFor(origin) ?? (policy.IsBypassed(origin.Uri) ? null : policy.GetProxy(origin.Uri));

        if (address is null || address == origin.Uri)
        {
            return variables?.NameUnusableProxyFor(origin) == true ? throw Unusable("The proxy in HTTPS_PROXY, HTTP_PROXY or ALL_PROXY") : null;
        }

        if (!IsUsable(address))
        {
            throw Unusable("The proxy");
        }

        var place = Socks.IsScheme(address.Scheme) ? new Uri($"http://{address.Host}:{(address.Port < 0 ? Socks.DefaultPort : address.Port)}") : address;
        return new ProxyRoute(address.Scheme, Origin.Of(place), FindLogin(policy, address));
    }

    public Socks SpeakSocks(Stream stream) => new(stream, scheme, proxy, login);

    // RFC 7617 §2
    public void Authorize(Request request)
    {
        if (login is not null)
        {
            var user = login.Domain.Length > 0 ? $"{login.Domain}\\{login.UserName}" : login.UserName;
            request.Fields.Remove("proxy-authorization"u8);
            request.Fields.Add("Proxy-Authorization"u8, $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{login.Password}"))}");
        }
    }

    public Http2Exception Refusal(int status, Origin origin)
    {
        var fault = status == 407
            ? new Fault(Http2ErrorKind.ProxyAuthenticationRequired, $"The proxy {proxy} answered 407, {AuthenticationAdvice}.")
            : new Fault(Http2ErrorKind.ProxyRefused, $"The proxy {proxy} answered {status} when asked for a tunnel to {origin.HostAndPort}.");

        return (fault with { ProxyStatus = (HttpStatusCode)status, IsUnprocessed = true }).ToException();
    }

    private string AuthenticationAdvice => login is null
        ? "as it wants credentials; give them in its URL, or in IWebProxy.Credentials"
        : "as it does not take the Basic credentials that it was given";

    /// <summary>The address may hold a password, so no part of it is quoted.</summary>
    private static Http2Exception Unusable(string subject) =>
        new Fault(Http2ErrorKind.InvalidProxy, $"{subject} cannot be used, as its address is not a valid http, https or SOCKS URL.") { IsUnprocessed = true }.ToException();

    private static NetworkCredential? FindLogin(IWebProxy policy, Uri address)
    {
        var fromUrl = Array.ConvertAll(address.UserInfo.Split(':', 2), Uri.UnescapeDataString);

        var login = address.UserInfo.Length > 0
            ? new NetworkCredential(fromUrl[0], fromUrl is [_, var password] ? password : null)
            : policy.Credentials?.GetCredential(address, Socks.IsScheme(address.Scheme) ? address.Scheme : "Basic");

        return login is { UserName.Length: > 0 } ? login : null;
    }
}
