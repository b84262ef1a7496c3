using System.Runtime.CompilerServices;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>Follows redirects (RFC 9110 §15.4). One that must not or cannot be followed is returned as the response.</summary>
internal sealed class RedirectLayer(ISender next, int maxRedirects) : ISender
{
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var response = await next.SendAsync(request, cancellation).ConfigureAwait(false);

        while (request.RedirectCount < maxRedirects && Follow(request, response) is { } redirected)
        {
            response.Dispose();

            if (request.StreamedBody?.LatestUpload is { } upload)
            {
                await upload.ReleaseAsync(cancellation).ConfigureAwait(false);
            }

            request = redirected;
            response = await SendHopAsync(request, cancellation).ConfigureAwait(false);
            response.RedirectedRequest = request;
        }

        return response;
    }

    private async ValueTask<Response> SendHopAsync(Request request, CancellationToken cancellation)
    {
        try
        {
            return await next.SendAsync(request, cancellation).ConfigureAwait(false);
        }
        catch (Http2Exception error) when (error.IsSafeToResend)
        {
            // That is true of this hop only. The caller's own request has been answered.
            throw (error.Fault with { IsUnprocessed = false }).ToException();
        }
    }

    private static Request? Follow(Request request, Response response)
    {
        if (response.Status is not (300 or 301 or 302 or 303 or 307 or 308) || (request.IsConnect && request.Protocol != Request.WebSocketProtocol))
        {
            return null;
        }

        if (FindTarget(request, response) is not { } target || (request.Origin.IsSecure && !Origin.Of(target).IsSecure))
        {
            return null;
        }

        var becomesGet = response.Status switch
        {
            // A WebSocket's handshake stands for a GET (RFC 8441 §5).
            _ when request.IsConnect => false,
            303 => request.Method is not ("GET" or "HEAD"),
            307 or 308 => false,
            _ => request.Method == "POST",
        };

        if (!becomesGet && !request.CanBeSentAgain)
        {
            return null;
        }

        var redirected = new Request
        {
            Method = becomesGet ? "GET" : request.Method,
            Protocol = request.Protocol,
            Home = request.Home,
            Version = request.Version,
            WebSocket = request.WebSocket,
            Attempts = request.Attempts,
            TimeLimit = request.TimeLimit,
            RedirectCount = request.RedirectCount + 1,
        };

        redirected.SetUri(target);

        // RFC 9110 §10.2.2
        redirected.Fragment ??= request.Fragment;

        if (!becomesGet)
        {
            redirected.HasContent = request.HasContent;
            redirected.Content.Write(request.Content.Span);
            redirected.StreamedBody = request.StreamedBody;
        }

        // Trailers are the caller's fields too, and without them the request would be another.
        if (redirected.StreamedBody?.Trailers is not null && !redirected.Origin.Equals(request.Origin))
        {
            return null;
        }

        CopyFields(request, redirected, dropsBody: becomesGet);
        return redirected;
    }

    private static Uri? FindTarget(Request request, Response response)
    {
        var current = new Uri(request.ToUri().OriginalString);
        var location = response.Fields.GetString("location"u8);

        // Parsed on its own, "/path" would be a file name on Unix.
        return Uri.TryCreate(location, UriKind.RelativeOrAbsolute, out var reference)
            && Uri.TryCreate(current, reference, out var target)
            && Origin.IsHttp(target)
            && HasValidHost(target)
                ? target
                : null;
    }

    private static bool HasValidHost(Uri uri)
    {
        try
        {
            return uri.IdnHost.Length > 0;
        }
        catch (UriFormatException)
        {
            return false;
        }
    }

    private static void CopyFields(Request from, Request to, bool dropsBody)
    {
        var isSameOrigin = to.Origin.Equals(from.Origin);

        // What the host has had in cleartext, it may have over TLS. Another port alone may be another tenant.
        var isSameServer = isSameOrigin || (to.Origin.Host == from.Origin.Host && to.Origin.IsSecure && !from.Origin.IsSecure);

        foreach (var field in from.Fields)
        {
            var isKept = FieldMeanings.Of(field) switch
            {
                FieldMeaning.Intent => true,
                FieldMeaning.Content => !dropsBody,
                FieldMeaning.BoundToOrigin => isSameOrigin,
                _ => isSameServer,
            };

            if (isKept)
            {
                to.Fields.Add(field);
            }
        }
    }
}
