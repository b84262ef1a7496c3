using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Connections;

/// <summary>Both bodies of an <see cref="Http2Stream"/> as one duplex stream.</summary>
internal sealed class BodyStream(Http2Stream stream) : AsyncStream, IHalfClosable
{
    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            return await stream.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        }
        catch (Http2Exception error)
        {
            throw error.AsIOException();
        }
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            await stream.WriteAsync(buffer, cancellationToken).ConfigureAwait(false);
        }
        catch (Http2Exception error)
        {
            throw error.AsIOException();
        }
    }

    public async ValueTask CompleteWritesAsync(CancellationToken cancellation)
    {
        try
        {
            await stream.CompleteAsync().ConfigureAwait(false);
        }
        catch (Http2Exception error)
        {
            throw error.AsIOException();
        }
    }

    protected override void Dispose(bool disposing)
    {
        stream.Dispose();
        base.Dispose(disposing);
    }
}
