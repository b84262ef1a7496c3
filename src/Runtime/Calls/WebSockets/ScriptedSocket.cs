using System.Net.WebSockets;
using System.Runtime.CompilerServices;

namespace Plait.Calls;

/// <summary>The state of a fake channel, whose messages are values and never bytes.</summary>
internal sealed class ScriptedSocket<TOut, TIn>(IAsyncEnumerable<TIn> incoming, Action<TOut>? onSent) : WebSocket
{
    private IAsyncEnumerator<TIn>? _messages;
    private WebSocketState _state = WebSocketState.Open;
    private WebSocketCloseStatus? _closeStatus;

    public override WebSocketCloseStatus? CloseStatus => _closeStatus;

    public override string? CloseStatusDescription => null;

    public override WebSocketState State => _state;

    public override string? SubProtocol => null;

    public void Send(TOut message)
    {
        ThrowOnInvalidState(_state, WebSocketState.Open);
        onSent?.Invoke(message);
    }

    /// <summary>As on a real channel, a new loop goes on with the next message.</summary>
    public async IAsyncEnumerable<TIn> ReadAllAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        _messages ??= incoming.GetAsyncEnumerator(CancellationToken.None);

        while (_state is WebSocketState.Open or WebSocketState.CloseSent)
        {
            cancellation.ThrowIfCancellationRequested();

            if (!await _messages.MoveNextAsync().AsTask().WaitAsync(cancellation).ConfigureAwait(false))
            {
                _closeStatus = WebSocketCloseStatus.NormalClosure;
                _state = WebSocketState.Closed;
                yield break;
            }

            yield return _messages.Current;
        }
    }

    public override Task CloseOutputAsync(WebSocketCloseStatus closeStatus, string? statusDescription, CancellationToken cancellationToken)
    {
        _state = WebSocketState.CloseSent;
        return Task.CompletedTask;
    }

    public override Task CloseAsync(WebSocketCloseStatus closeStatus, string? statusDescription, CancellationToken cancellationToken) =>
        CloseOutputAsync(closeStatus, statusDescription, cancellationToken);

    public override void Abort() => _state = WebSocketState.Aborted;

    public override void Dispose() => _state = WebSocketState.Closed;

    public override Task<WebSocketReceiveResult> ReceiveAsync(ArraySegment<byte> buffer, CancellationToken cancellationToken) => throw new NotSupportedException();

    public override Task SendAsync(ArraySegment<byte> buffer, WebSocketMessageType messageType, bool endOfMessage, CancellationToken cancellationToken) =>
        throw new NotSupportedException();
}
