using System.Buffers;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A response body, or a tunnel, in a user's hands. As streams do, it fails with an <see cref="IOException"/>.</summary>
internal sealed class ResponseStream(Response response, bool isTunnel = false) : AsyncStream, IHalfClosable
{
    private readonly SemaphoreSlim? _writing = isTunnel ? new(1) : null;
    private int _isReading;
    private volatile bool _isDisposed;

    /// <summary>A stream that is dropped unread would hold one of the connection's few slots for ever.</summary>
    ~ResponseStream() => response.DisposeFromFinalizer();

    /// <summary>Called once, when the body has been read to its end.</summary>
    public Action<Response>? Ended { get; set; }

    /// <summary>How much of the body an HttpClient may buffer.</summary>
    public int? MaxBufferSize { get; init; }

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

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        SendAsync(buffer, isLast: false, cancellationToken);

    public ValueTask CompleteWritesAsync(CancellationToken cancellation) => SendAsync(default, isLast: true, cancellation);

    /// <summary>Every way in which HttpClient buffers a body is a copy to a stream type that is private to HttpContent.</summary>
    public override Task CopyToAsync(Stream destination, int bufferSize, CancellationToken cancellationToken) =>
        destination?.GetType().DeclaringType == typeof(HttpContent)
            ? BufferAsync(destination, cancellationToken)
            : base.CopyToAsync(destination!, bufferSize, cancellationToken);

    protected override void Dispose(bool disposing)
    {
        _isDisposed = true;
        response.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Writers take turns, as on a socket: TLS may answer a handshake message while its user writes.</summary>
    private async ValueTask SendAsync(ReadOnlyMemory<byte> data, bool isLast, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        await (_writing ?? throw new NotSupportedException("The stream cannot be written.")).WaitAsync(cancellation).ConfigureAwait(false);

        try
        {
            if (isLast)
            {
                await response.CompleteWritesAsync(cancellation).ConfigureAwait(false);
            }
            else
            {
                await response.WriteAsync(data, cancellation).ConfigureAwait(false);
            }
        }
        catch (HttpRequestException error)
        {
            throw error.AsIOException();
        }
        finally
        {
            _writing.Release();
        }
    }

    private async Task BufferAsync(Stream destination, CancellationToken cancellation)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(64 * 1024);
        var length = 0L;

        try
        {
            while (await ReadAsync(buffer.Memory, cancellation).ConfigureAwait(false) is > 0 and var count)
            {
                length += count;

                if (length > MaxBufferSize)
                {
                    throw Fault.Limit("bytes in a decompressed body", MaxBufferSize.Value, "Http2Options.MaxDecodedBufferSize").ToException();
                }

                await destination.WriteAsync(buffer.Memory[..count], cancellation).ConfigureAwait(false);
            }
        }
        catch (IOException error)
        {
            // HttpClient would wrap it once more, and bury the kind.
            throw error.AsRequestException();
        }
    }
}
