using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Sends a WebSocket's handshake as an extended CONNECT (RFC 8441) where it can, and else as an upgrade (RFC 6455 §4.1).</summary>
internal sealed class WebSocketLayer(Transport transport) : ISender
{
    public const string Protocol = "websocket";

    private readonly ISender _next = transport.Sender;

    public ValueTask<Response> SendAsync(Request request, CancellationToken cancellation) =>
        request.IsWebSocket ? HandshakeAsync(request, cancellation) : _next.SendAsync(request, cancellation);

    private async ValueTask<Response> HandshakeAsync(Request request, CancellationToken cancellation)
    {
        try
        {
            if (transport.MayUseHttp2(request.Origin))
            {
                var response = await _next.SendAsync(request, cancellation).ConfigureAwait(false);
                response.IsWebSocket = response.IsSuccess;
                return response;
            }
        }
        catch (HttpRequestException error) when (transport.MayUseHttp11 && IsUnsupported(error))
        {
            // Nothing was sent.
        }

        return await UpgradeAsync(request.Clone(), cancellation).ConfigureAwait(false);
    }

    /// <summary>SocketsHttpHandler reports a server without HTTP/2 only in the exception's data.</summary>
    private static bool IsUnsupported(HttpRequestException error) =>
        error.HttpRequestError is HttpRequestError.ExtendedConnectNotSupported or HttpRequestError.VersionNegotiationError
        || error.Data.Contains("HTTP2_ENABLED");

    private async ValueTask<Response> UpgradeAsync(Request request, CancellationToken cancellation)
    {
        var key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(16));
        request.Method = "GET";
        request.Protocol = null;
        request.Version = VersionDemand.Http11;
        request.Fields.Add("Connection"u8, "Upgrade"u8);
        request.Fields.Add("Upgrade"u8, Protocol);
        request.Fields.Add("Sec-WebSocket-Key"u8, key);

        var response = await _next.SendAsync(request, cancellation).ConfigureAwait(false);

        response.IsWebSocket = response.Status == 101
            && Protocol.Equals(response.Fields.GetString("upgrade"u8), StringComparison.OrdinalIgnoreCase)
            && response.Fields.GetString("sec-websocket-accept"u8) == Acceptance(key);

        return response;
    }

    [SuppressMessage("Security", "CA5350", Justification = "RFC 6455 §4.2.2 prescribes SHA-1, and nothing secret rests on it.")]
    private static string Acceptance(string key) =>
        Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));
}
