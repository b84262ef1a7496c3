using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Plait.Protocol;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Opens a WebSocket at one address: by extended CONNECT (RFC 8441) where it can, and else by an upgrade (RFC 6455 §4.1).</summary>
internal sealed class WebSocketHandshake(Transport transport) : ISender
{
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        if (request.WebSocket!.ConstantSubprotocols is { } subprotocols && !request.Fields.Contains("sec-websocket-protocol"u8))
        {
            request.Fields.Add("Sec-WebSocket-Protocol"u8, subprotocols);
        }

        var origin = request.Origin;
        var mayChoose = request.Version == VersionDemand.None && transport.MayUseHttp11;

        if (request.Version == VersionDemand.Http11 || (mayChoose && (!transport.MayUseHttp2(origin) || transport.UpgradeOrigins.Contains(origin))))
        {
            return await UpgradeAsync(request, cancellation).ConfigureAwait(false);
        }

        Response? answer = null;

        try
        {
            answer = await transport.HopSender.SendAsync(request, cancellation).ConfigureAwait(false);
            answer.IsWebSocket = answer.IsSuccess;

            if (!mayChoose || !MayMeanWrongMethod(answer.Status))
            {
                return answer;
            }
        }
        catch (HttpRequestException error) when (mayChoose && IsUnsupported(error))
        {
            // Nothing was opened.
        }

        return await FallBackAsync(request, answer, cancellation).ConfigureAwait(false);
    }

    /// <summary>
    /// A server can allow extended CONNECT while its routes know only GET, as ASP.NET Core's MapGet does. It may then
    /// redirect to an error page. Any other status answers the WebSocket itself, and after a 500 the route may have run.
    /// </summary>
    private static bool MayMeanWrongMethod(int status) => status is 302 or 303 or 400 or 404 or 405 or 426 or 501 or 505;

    /// <summary>SocketsHttpHandler reports a server without HTTP/2 only in the exception's data.</summary>
    private static bool IsUnsupported(HttpRequestException error) =>
        error.HttpRequestError is HttpRequestError.ExtendedConnectNotSupported or HttpRequestError.VersionNegotiationError
        || error.Data.Contains(ExtendedConnectData.NoHttp2);

    private async ValueTask<Response> FallBackAsync(Request request, Response? refusal, CancellationToken cancellation)
    {
        try
        {
            var response = await UpgradeAsync(request, cancellation).ConfigureAwait(false);

            if (response.IsWebSocket)
            {
                transport.UpgradeOrigins.Add(request.Origin);
            }

            refusal?.Dispose();
            return response;
        }
        catch (HttpRequestException) when (refusal is not null)
        {
            // The server has only HTTP/2, so it meant what it said.
            return refusal;
        }
        catch
        {
            refusal?.Dispose();
            throw;
        }
    }

    private async ValueTask<Response> UpgradeAsync(Request handshake, CancellationToken cancellation)
    {
        if (!transport.MayUseHttp11 && transport is Http2Transport)
        {
            throw Fault.UnsentRequest("it is a WebSocket over HTTP/1.1, and the transport is Http2Only").ToException();
        }

        var key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(16));
        var request = handshake.Clone();
        request.Method = "GET";
        request.Protocol = null;
        request.Version = VersionDemand.Http11;
        request.Fields.Add("Connection"u8, "Upgrade"u8);
        request.Fields.Add("Upgrade"u8, Request.WebSocketProtocol);
        request.Fields.Add("Sec-WebSocket-Key"u8, key);

        var response = await transport.HopSender.SendAsync(request, cancellation).ConfigureAwait(false);
        var headers = HeaderList.CopyOf(response.Fields);

        response.IsWebSocket = response.Status == 101
            && HasToken(headers["upgrade"], Request.WebSocketProtocol)
            && HasToken(headers["connection"], "upgrade")
            && response.Fields.GetString("sec-websocket-accept"u8) == Acceptance(key);

        return response;
    }

    private static bool HasToken(string? list, string token) =>
        list is not null && list.Split(',', StringSplitOptions.TrimEntries).Contains(token, StringComparer.OrdinalIgnoreCase);

    [SuppressMessage("Security", "CA5350", Justification = "RFC 6455 §4.2.2 prescribes SHA-1, and nothing secret rests on it.")]
    private static string Acceptance(string key) =>
        Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));
}
