using System.Net.Security;
using System.Net.Sockets;
using Plait.Buffers;

namespace Plait;

/// <summary>What a tunnel can do that a <see cref="Stream"/> has no member for.</summary>
public static class TunnelExtensions
{
    /// <summary>Tells the far end that nothing more will be written. Reading goes on until that end closes too.</summary>
    /// <param name="tunnel">A tunnel, or the result of <see cref="Http2Stream.AsStream"/>.</param>
    /// <param name="cancellation">Cancels the wait.</param>
    /// <exception cref="NotSupportedException">The stream is another kind, or a tunnel of an HttpClient, which cannot do this.</exception>
    public static async ValueTask CompleteWritesAsync(this Stream tunnel, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(tunnel);

        switch (tunnel)
        {
            case IHalfClosable own:
                await own.CompleteWritesAsync(cancellation).ConfigureAwait(false);
                break;

            case SslStream tls:
                await tls.ShutdownAsync().WaitAsync(cancellation).ConfigureAwait(false);
                break;

            case NetworkStream network:
                network.Socket.Shutdown(SocketShutdown.Send);
                break;

            default:
                throw new NotSupportedException("The stream cannot close one direction alone.");
        }
    }
}
