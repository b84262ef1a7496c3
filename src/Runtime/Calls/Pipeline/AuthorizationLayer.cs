using System.Text;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Adds a provider's token to requests for the client's own origin, and renews it once on 401 (RFC 9110 §15.5.2).</summary>
internal sealed class AuthorizationLayer(ISender next, TokenProvider tokens, TimeProvider time) : ISender
{
    public ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        // A header that names only the scheme is Refit's way of asking for the token.
        var hasOwnCredentials = request.Fields.TryGet("authorization"u8, out var value) && !Ascii.EqualsIgnoreCase(value, tokens.Scheme);

        return hasOwnCredentials || request.IsAnonymous || !request.Origin.Equals(request.Home)
            ? next.SendAsync(request, cancellation)
            : AuthorizeAsync(request, cancellation);
    }

    private async ValueTask<Response> AuthorizeAsync(Request request, CancellationToken cancellation)
    {
        if (request.StaleCredentials is { } stale)
        {
            tokens.Invalidate(stale);
        }

        var credentials = await tokens.GetAsync(time, cancellation).ConfigureAwait(false);
        var response = await SendWithAsync(credentials, request, cancellation).ConfigureAwait(false);

        // After a redirect, the refusal may be another origin's, and the first request has been acted on.
        var last = response.RedirectedRequest ?? request;

        if (response.Status != 401 || !last.Origin.Equals(request.Home))
        {
            return response;
        }

        tokens.Invalidate(credentials);

        if (last.Method != request.Method || !request.IsSafeToSendAgain)
        {
            return response;
        }

        response.Dispose();
        credentials = await tokens.GetAsync(time, cancellation).ConfigureAwait(false);
        return await SendWithAsync(credentials, request, cancellation).ConfigureAwait(false);
    }

    private async ValueTask<Response> SendWithAsync(byte[] credentials, Request request, CancellationToken cancellation)
    {
        var authorized = request.Clone();
        authorized.Fields.Set("authorization"u8, credentials);

        var response = await next.SendAsync(authorized, cancellation).ConfigureAwait(false);
        response.Credentials = credentials;
        return response;
    }
}
