using System.Net;
using Plait.Buffers;

namespace Plait.Transports;

/// <summary>A <see cref="StreamedBody"/> as an <see cref="HttpContent"/>.</summary>
internal sealed class StreamedContent(StreamedBody body) : HttpContent
{
    /// <summary>What the body's source threw, if the fault was its own and not the connection's.</summary>
    public Exception? SourceFailure { get; private set; }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        var destination = new Destination(stream);

        try
        {
            // A handler waits for its content, so a source that ignores the token would outlast any timeout.
            await body.SendAsync(destination, cancellationToken).WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (!destination.HasFailed && !cancellationToken.IsCancellationRequested)
        {
            SourceFailure = error;
            throw;
        }
        finally
        {
            destination.Dispose();
        }
    }

    protected override bool TryComputeLength(out long length)
    {
        length = body.Length.GetValueOrDefault();
        return body.Length is not null;
    }

    /// <summary>Once disposed, it keeps an abandoned source away from a connection that may carry another request.</summary>
    private sealed class Destination(Stream stream) : AsyncStream
    {
        private volatile bool _isDisposed;

        public bool HasFailed { get; private set; }

        public override bool CanWrite => true;

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            PassOnAsync(buffer, cancellationToken);

        public override Task FlushAsync(CancellationToken cancellationToken) => PassOnAsync(bytes: null, cancellationToken).AsTask();

        protected override void Dispose(bool disposing)
        {
            _isDisposed = true;
            base.Dispose(disposing);
        }

        /// <summary>Writes, or with no bytes, flushes.</summary>
        private async ValueTask PassOnAsync(ReadOnlyMemory<byte>? bytes, CancellationToken cancellation)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);

            try
            {
                if (bytes is { } data)
                {
                    await stream.WriteAsync(data, cancellation).ConfigureAwait(false);
                }
                else
                {
                    await stream.FlushAsync(cancellation).ConfigureAwait(false);
                }
            }
            catch
            {
                HasFailed = true;
                throw;
            }
        }
    }
}
