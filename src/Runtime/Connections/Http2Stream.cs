using System.Diagnostics.CodeAnalysis;
using System.Text;
using Plait.Connections;
using Plait.Protocol;

namespace Plait;

/// <summary>
/// One request and its response on an <see cref="Http2Connection"/>. One caller may read while another writes. Failures
/// are <see cref="Http2Exception"/>, thrown after whatever arrived before them has been read.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "A stream is what RFC 9113 calls it.")]
public sealed class Http2Stream : IDisposable
{
    private readonly Exchange _exchange;
    private readonly ResponseListener _listener;
    private int _isReading;
    private int _isWriting;

    internal Http2Stream(Exchange exchange, ResponseListener listener)
    {
        _exchange = exchange;
        _listener = listener;
    }

    /// <summary>Resets a stream that was dropped undisposed, which would otherwise hold its slot for ever.</summary>
    ~Http2Stream() => _exchange.Abandon();

    /// <summary>The stream identifier.</summary>
    public int Id => _exchange.Id;

    /// <summary>The response's trailers. They are there once <see cref="ReadAsync"/> has returned 0.</summary>
    public HeaderList Trailers => HeaderList.CopyOf(_exchange.Trailers);

    /// <summary>Gives the 1xx responses, such as 100 and 103, and ends when the final response arrives or the stream fails.</summary>
    /// <param name="cancellation">Ends the enumeration.</param>
    public IAsyncEnumerable<Http2ResponseHead> ReadInformationalAsync(CancellationToken cancellation = default) =>
        _listener.Informational.ReadAllAsync(cancellation);

    /// <summary>Waits for the header section of the final response.</summary>
    /// <param name="cancellation">Cancels the wait, and leaves the stream open.</param>
    public async Task<Http2ResponseHead> GetResponseAsync(CancellationToken cancellation = default) =>
        await _listener.Head.WaitAsync(cancellation).ConfigureAwait(false) ?? throw _exchange.Fault!.ToException();

    /// <summary>Reads from the response's body.</summary>
    /// <param name="buffer">Where the bytes go.</param>
    /// <param name="cancellation">Cancels the wait, and leaves the stream open.</param>
    /// <returns>How many bytes were read, which is 0 at the end.</returns>
    public async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellation = default)
    {
        BeginExclusive(ref _isReading, "read");

        try
        {
            return await _exchange.Reader.ReadAsync(buffer, cancellation).ConfigureAwait(false);
        }
        finally
        {
            Volatile.Write(ref _isReading, 0);
        }
    }

    /// <summary>Writes to the request's body. It completes when flow control has let all the bytes through.</summary>
    /// <param name="data">The bytes.</param>
    /// <param name="cancellation">Cancels the write, and resets the stream if the write had begun.</param>
    public ValueTask WriteAsync(ReadOnlyMemory<byte> data, CancellationToken cancellation = default) =>
        WriteAsync(data, endStream: false, cancellation);

    /// <summary>Ends the request. The response can still be read.</summary>
    /// <param name="trailers">The request's trailers, if it has any.</param>
    public async ValueTask CompleteAsync(IEnumerable<HeaderField>? trailers = null)
    {
        if (Http2Request.ToFieldList(trailers ?? []) is { Count: > 0 } fields)
        {
            _exchange.Writer.WriteTrailers(fields);
        }
        else
        {
            await WriteAsync(default, endStream: true, CancellationToken.None).ConfigureAwait(false);
        }
    }

    /// <summary>Asks the server for another priority (RFC 9218 §7.1). Once the response has ended, it does nothing.</summary>
    /// <param name="priority">The new priority.</param>
    public void UpdatePriority(Http2Priority priority)
    {
        ArgumentNullException.ThrowIfNull(priority);

        using (_exchange.Connection.Enter())
        {
            if (_exchange.CanReceive || _exchange.State == StreamState.ReservedRemote)
            {
                _exchange.Connection.Session.Writer.WritePriorityUpdate(Id, Encoding.ASCII.GetBytes(priority.ToString()));
            }
        }
    }

    /// <summary>Sends RST_STREAM, unless the stream is closed already.</summary>
    /// <param name="code">The reason that the server is given.</param>
    public void Reset(Http2ErrorCode code = Http2ErrorCode.Cancel) =>
        _exchange.Abort(new Fault(Http2ErrorKind.Aborted, $"The stream was reset ({code}).", Require.ErrorCode(code)));

    /// <summary>
    /// Gives a <see cref="Stream"/> that reads the response's body and writes the request's. It fails with
    /// <see cref="IOException"/>, and disposing it disposes this stream.
    /// </summary>
    public Stream AsStream() => new BodyStream(this);

    /// <summary>Resets the stream if it is still open, and drops what is unread.</summary>
    /// <remarks>An open tunnel is ended with END_STREAM instead, so that what was written last still arrives.</remarks>
    public void Dispose()
    {
        if (_listener.IsConnect && _exchange.Status is >= 200 and < 300)
        {
            _exchange.CloseTunnel();
        }
        else
        {
            _exchange.Abandon();
        }

        GC.SuppressFinalize(this);
    }

    private static void BeginExclusive(ref int flag, string operation)
    {
        if (Interlocked.Exchange(ref flag, 1) == 1)
        {
            throw new InvalidOperationException($"Another {operation} on this stream is still in progress.");
        }
    }

    private async ValueTask WriteAsync(ReadOnlyMemory<byte> data, bool endStream, CancellationToken cancellation)
    {
        BeginExclusive(ref _isWriting, "write");

        try
        {
            await _exchange.Writer.WriteAsync(data, endStream, cancellation).ConfigureAwait(false);
        }
        finally
        {
            Volatile.Write(ref _isWriting, 0);
        }
    }
}
