using System.Net.WebSockets;

namespace Plait.Calls;

internal static class WebSocketClosing
{
    /// <summary>A close frame waits behind any send, and that may be stuck on a server that reads no more.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>Sends a close frame if one is due and can soon be sent. It never throws.</summary>
    public static async Task TryCloseAsync(this WebSocket socket, WebSocketCloseStatus status, CancellationToken cancellation)
    {
        if (socket.State is WebSocketState.Open or WebSocketState.CloseReceived)
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            patience.CancelAfter(Patience);
            await socket.CloseOutputAsync(status, null, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
