using Plait.Buffers;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>A body that reports how much of it has been sent.</summary>
internal sealed class ProgressBody(StreamedBody inner, IProgress<TransferProgress> progress) : StreamedBody
{
    private const int Step = 64 * 1024;

    public override long? Length => inner.Length;

    public override bool IsDuplex => inner.IsDuplex;

    public override bool CanReplay => inner.CanReplay;

    public override bool IsKnownToReplay => inner.IsKnownToReplay;

    public override Task WriteToAsync(Stream destination, CancellationToken cancellation) =>
        inner.WriteToAsync(new CountingStream(destination, Length, progress), cancellation);

    private sealed class CountingStream(Stream destination, long? total, IProgress<TransferProgress> progress) : AsyncStream
    {
        private long _sent;

        public override bool CanWrite => true;

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            while (!buffer.IsEmpty)
            {
                var step = buffer[..Math.Min(buffer.Length, Step)];
                await destination.WriteAsync(step, cancellationToken).ConfigureAwait(false);
                buffer = buffer[step.Length..];
                _sent += step.Length;
                progress.Report(new TransferProgress(_sent, total));
            }
        }

        public override Task FlushAsync(CancellationToken cancellationToken) => destination.FlushAsync(cancellationToken);
    }
}
