using System.Buffers;
using System.Runtime.CompilerServices;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A response whose header section has arrived. A body that is cut or malformed throws; it never just ends.</summary>
internal abstract class Response : IDisposable
{
    private ByteBuffer? _collected;

    public abstract int Status { get; }

    public abstract Version Version { get; }

    public abstract FieldList Fields { get; }

    /// <summary>Valid once the body has been read to its end.</summary>
    public abstract FieldList? Trailers { get; }

    public virtual string? ReasonPhrase => null;

    /// <summary>The request as an HttpClient's handlers left it, if it went through any. It has the final address.</summary>
    public virtual HttpRequestMessage? RequestMessage => null;

    /// <summary>The request that this answers, if redirects led to another than the caller's.</summary>
    public Request? RedirectedRequest { get; set; }

    /// <summary>The token provider's credentials that the request carried.</summary>
    public byte[]? Credentials { get; set; }

    /// <summary>Whether the server has accepted a WebSocket's handshake.</summary>
    public bool IsWebSocket { get; set; }

    /// <summary>Whether a user's stream now owns this response.</summary>
    public bool IsHandedOver { get; set; }

    public bool IsSuccess => Status is >= 200 and < 300;

    /// <summary>The connection led to a server that is not the origin's, which did not act (RFC 9110 §15.5.20).</summary>
    public bool IsMisdirected => Status == 421;

    /// <summary>Returns 0 at the end. An empty <paramref name="destination"/> returns 0 as well.</summary>
    public abstract ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation);

    /// <summary>
    /// Gives the rest of the body, valid until the response is disposed. If that is longer than
    /// <paramref name="limit"/>, so is the result, which is then only its start.
    /// </summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public virtual async ValueTask<ReadOnlyMemory<byte>> CollectAsync(int limit, CancellationToken cancellation)
    {
        var body = _collected ??= new ByteBuffer();

        // Only a full buffer grows, so the read that finds the end of a short body moves nothing.
        while (body.Length <= limit && await ReadAsync(body.GetMemory(body.IsEmpty ? 4096 : 1), cancellation).ConfigureAwait(false) is > 0 and var count)
        {
            body.Advance(count);
        }

        return body.Memory;
    }

    /// <summary>Reads the rest of the body, and drops it.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask DrainAsync(CancellationToken cancellation)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(4096);

        while (await ReadAsync(buffer, cancellation).ConfigureAwait(false) > 0)
        {
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Writes into an open tunnel.</summary>
    public virtual ValueTask WriteAsync(ReadOnlyMemory<byte> data, CancellationToken cancellation) =>
        throw new NotSupportedException("The response is no tunnel.");

    /// <summary>Ends the writing side of an open tunnel.</summary>
    public virtual ValueTask CompleteWritesAsync(CancellationToken cancellation) =>
        throw new NotSupportedException("Only a tunnel on an Http2Transport can close one direction alone.");

    /// <summary>Gives up whatever is unread. It may be called again, and from another thread than the reader's.</summary>
    public abstract void Dispose();

    /// <summary>For a response that its user lost. An exception on the finalizer's thread would end the process.</summary>
    public void DisposeFromFinalizer()
    {
        try
        {
            Dispose();
        }
        catch (Exception)
        {
            // A user's decoder or handler failed, and there is nobody left to tell.
        }
    }

    /// <summary>Disposes a response that only Plait has seen and nothing is reading, so that its parts can be reused.</summary>
    public virtual void Recycle()
    {
        Dispose();
        _collected?.Reset();
    }
}
