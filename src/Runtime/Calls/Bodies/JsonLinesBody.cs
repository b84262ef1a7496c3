using Plait.Buffers;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>A sequence sent as JSON Lines, each item as soon as it is produced.</summary>
internal sealed class JsonLinesBody<T>(IAsyncEnumerable<T> items, TypedJson<T> json, bool isDuplex) : StreamedBody
{
    public override long? Length => null;

    public override bool IsDuplex => isDuplex;

    public override bool CanReplay => false;

    public override async Task WriteToAsync(Stream destination, CancellationToken cancellation)
    {
        // HttpClient holds the headers back until a flush, and the first item may wait on the server's answer.
        await destination.FlushAsync(cancellation).ConfigureAwait(false);
        var line = new ByteBuffer();

        await foreach (var item in items.WithCancellation(cancellation).ConfigureAwait(false))
        {
            json.WriteOnOneLine(item, line);
            line.Write((byte)'\n');
            await destination.WriteAsync(line.Memory, cancellation).ConfigureAwait(false);
            await destination.FlushAsync(cancellation).ConfigureAwait(false);
            line.Reset();
        }
    }
}
