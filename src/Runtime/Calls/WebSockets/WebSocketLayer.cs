using Plait.Transports;

namespace Plait.Calls;

/// <summary>Sends a WebSocket's handshake its own way. Each hop of a redirect picks its version of HTTP anew.</summary>
internal sealed class WebSocketLayer(Transport transport) : ISender
{
    private readonly ISender _next = transport.Sender;

    public ValueTask<Response> SendAsync(Request request, CancellationToken cancellation) =>
        (request.WebSocket is null ? _next : new RedirectLayer(new WebSocketHandshake(transport), transport.MaxRedirects)).SendAsync(request, cancellation);
}
