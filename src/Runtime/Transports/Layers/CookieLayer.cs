using System.Net;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Sends and stores cookies (RFC 6265), for each hop of a redirect.</summary>
internal sealed class CookieLayer(ISender next, CookieContainer cookies) : ISender
{
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var uri = new Uri(request.ToUri().OriginalString);
        var fieldCount = request.Fields.Count;

        if (!request.IsTunnel && cookies.GetCookieHeader(uri) is { Length: > 0 } header)
        {
            request.Fields.Add("cookie"u8, header);
        }

        try
        {
            var response = await next.SendAsync(request, cancellation).ConfigureAwait(false);
            Store(uri, response.Fields);
            return response;
        }
        finally
        {
            request.Fields.Truncate(fieldCount);
        }
    }

    private void Store(Uri uri, FieldList fields)
    {
        foreach (var field in fields)
        {
            // A control character would make every later request invalid.
            if (!field.HasName("set-cookie"u8) || !FieldRules.IsValidValue(field.Value))
            {
                continue;
            }

            try
            {
                cookies.SetCookies(uri, PeerText.Decode(field.Value));
            }
            catch (CookieException)
            {
                // A cookie that cannot be stored is ignored (RFC 6265 §5.3).
            }
        }
    }
}
