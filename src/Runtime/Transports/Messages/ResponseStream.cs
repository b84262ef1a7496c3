using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A response body, or a tunnel, in a user's hands. As streams do, it fails with an <see cref="IOException"/>.</summary>
internal sealed class ResponseStream(Response response, bool isTunnel = false) : AsyncStream
{
    private int _isReading;
    private volatile bool _isDisposed;

    /// <summary>A stream that is dropped unread would hold one of the connection's few slots for ever.</summary>
    ~ResponseStream() => response.DisposeFromFinalizer();

    /// <summary>Called once, when the body has been read to its end.</summary>
    public Action<Response>? Ended { get; set; }

    public override bool CanRead => !_isDisposed;

    public override bool CanWrite => isTunnel && !_isDisposed;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);

        if (Interlocked.Exchange(ref _isReading, 1) == 1)
        {
            throw new InvalidOperationException("Another read of this stream is still in progress.");
        }

        try
        {
            var count = await response.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);

            if (count == 0 && !buffer.IsEmpty)
            {
                Ended?.Invoke(response);
                Ended = null;
            }

            return count;
        }
        catch (HttpRequestException error)
        {
            throw error.AsIOException();
        }
        finally
        {
            Volatile.Write(ref _isReading, 0);
        }
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);

        if (!isTunnel)
        {
            throw new NotSupportedException("The stream cannot be written.");
        }

        try
        {
            await response.WriteAsync(buffer, cancellationToken).ConfigureAwait(false);
        }
        catch (HttpRequestException error)
        {
            throw error.AsIOException();
        }
    }

    protected override void Dispose(bool disposing)
    {
        _isDisposed = true;
        response.Dispose();
        base.Dispose(disposing);
    }
}
