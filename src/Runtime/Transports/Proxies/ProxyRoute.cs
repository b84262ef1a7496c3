using System.Net;
using System.Text;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>The proxy for one origin, and the value of Proxy-Authorization for it.</summary>
internal sealed class ProxyRoute(Origin proxy, string? credentials)
{
    public Origin Proxy => proxy;

    /// <summary>Returns null for an origin that is reached directly.</summary>
    /// <exception cref="Http2Exception">There is a proxy, but it cannot be used. Going around it is no option.</exception>
    public static ProxyRoute? Find(IWebProxy policy, Origin origin)
    {
        var variables = ProxyVariables.Behind(policy);

        if (variables is { ExemptAll: true })
        {
            return null;
        }

        if ((policy.IsBypassed(origin.Uri) ? null : policy.GetProxy(origin.Uri)) is not { } address || address == origin.Uri)
        {
            return variables?.NameUnusableProxyFor(origin) == true ? throw Unusable("The proxy in HTTPS_PROXY, HTTP_PROXY or ALL_PROXY") : null;
        }

        if (address is not { IsAbsoluteUri: true, Scheme: "http" or "https" })
        {
            throw Unusable("The proxy");
        }

        return new ProxyRoute(Origin.Of(address), FindCredentials(policy, address));
    }

    public void Authorize(Request request)
    {
        if (credentials is not null)
        {
            request.Fields.Remove("proxy-authorization"u8);
            request.Fields.Add("Proxy-Authorization"u8, credentials);
        }
    }

    public Http2Exception Refusal(int status, Origin origin)
    {
        var fault = status == 407
            ? new Fault(Http2ErrorKind.ProxyAuthenticationRequired, $"The proxy {proxy} answered 407, {AuthenticationAdvice}.")
            : new Fault(Http2ErrorKind.ProxyRefused, $"The proxy {proxy} answered {status} when asked for a tunnel to {origin.HostAndPort}.");

        return (fault with { ProxyStatus = (HttpStatusCode)status, IsUnprocessed = true }).ToException();
    }

    private string AuthenticationAdvice => credentials is null
        ? "as it wants credentials; give them in its URL, or in IWebProxy.Credentials"
        : "as it does not take the Basic credentials that it was given";

    /// <summary>The address may hold a password, so no part of it is quoted.</summary>
    private static Http2Exception Unusable(string subject) =>
        new Fault(Http2ErrorKind.InvalidProxy, $"{subject} cannot be used, as its address is not a valid http or https URL.") { IsUnprocessed = true }.ToException();

    // RFC 7617 §2
    private static string? FindCredentials(IWebProxy policy, Uri address)
    {
        var fromUrl = Array.ConvertAll(address.UserInfo.Split(':', 2), Uri.UnescapeDataString);

        var login = address.UserInfo.Length > 0
            ? new NetworkCredential(fromUrl[0], fromUrl is [_, var password] ? password : null)
            : policy.Credentials?.GetCredential(address, "Basic");

        if (login is not { UserName.Length: > 0 })
        {
            return null;
        }

        var user = login.Domain.Length > 0 ? $"{login.Domain}\\{login.UserName}" : login.UserName;
        return $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{login.Password}"))}";
    }
}
