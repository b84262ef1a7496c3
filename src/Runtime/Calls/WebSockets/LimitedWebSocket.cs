using System.Net.WebSockets;

namespace Plait.Calls;

/// <summary>A WebSocket that refuses a message over a size, which a caller who collects its pieces would otherwise hold.</summary>
internal sealed class LimitedWebSocket(WebSocket inner, int maxMessageSize) : WebSocket
{
    private long _received;

    public override WebSocketCloseStatus? CloseStatus => inner.CloseStatus;

    public override string? CloseStatusDescription => inner.CloseStatusDescription;

    public override WebSocketState State => inner.State;

    public override string? SubProtocol => inner.SubProtocol;

    public override async Task<WebSocketReceiveResult> ReceiveAsync(ArraySegment<byte> buffer, CancellationToken cancellationToken)
    {
        var result = await inner.ReceiveAsync(buffer, cancellationToken).ConfigureAwait(false);
        await CountAsync(result.Count, result.EndOfMessage, cancellationToken).ConfigureAwait(false);
        return result;
    }

    public override async ValueTask<ValueWebSocketReceiveResult> ReceiveAsync(Memory<byte> buffer, CancellationToken cancellationToken)
    {
        var result = await inner.ReceiveAsync(buffer, cancellationToken).ConfigureAwait(false);
        await CountAsync(result.Count, result.EndOfMessage, cancellationToken).ConfigureAwait(false);
        return result;
    }

    public override Task SendAsync(ArraySegment<byte> buffer, WebSocketMessageType messageType, bool endOfMessage, CancellationToken cancellationToken) =>
        inner.SendAsync(buffer, messageType, endOfMessage, cancellationToken);

    public override ValueTask SendAsync(ReadOnlyMemory<byte> buffer, WebSocketMessageType messageType, bool endOfMessage, CancellationToken cancellationToken) =>
        inner.SendAsync(buffer, messageType, endOfMessage, cancellationToken);

    public override Task CloseAsync(WebSocketCloseStatus closeStatus, string? statusDescription, CancellationToken cancellationToken) =>
        inner.CloseAsync(closeStatus, statusDescription, cancellationToken);

    public override Task CloseOutputAsync(WebSocketCloseStatus closeStatus, string? statusDescription, CancellationToken cancellationToken) =>
        inner.CloseOutputAsync(closeStatus, statusDescription, cancellationToken);

    public override void Abort() => inner.Abort();

    public override void Dispose() => inner.Dispose();

    private async ValueTask CountAsync(int count, bool endsMessage, CancellationToken cancellation)
    {
        _received += count;

        if (_received <= maxMessageSize)
        {
            _received = endsMessage ? 0 : _received;
            return;
        }

        // RFC 6455 §7.4.1
        await inner.TryCloseAsync(WebSocketCloseStatus.MessageTooBig, cancellation).ConfigureAwait(false);
        inner.Abort();
        throw new WebSocketException(
            WebSocketError.Faulted,
            $"The peer exceeded the limit of {maxMessageSize} bytes in one message. To allow more, raise WebSocketSettings.MaxMessageSize.");
    }
}
