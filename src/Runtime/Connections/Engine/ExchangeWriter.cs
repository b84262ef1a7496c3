using System.Runtime.CompilerServices;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>The request side of an exchange, after its header section, for one writer at a time.</summary>
internal sealed class ExchangeWriter(Exchange exchange)
{
    private static readonly Fault CancelledWrite =
        new(Http2ErrorKind.Aborted, "A write was cancelled part way, which reset the stream.", Http2ErrorCode.Cancel);

    private static readonly Fault Declined = new(
        Http2ErrorKind.UploadDeclined,
        "The server has answered and wants no more of the body. The response can still be read.",
        Http2ErrorCode.NoError);

    private AsyncSignal? _signal;
    private LinkedListNode<ExchangeWriter>? _node;

    // The caller's own memory, which is let go of before the write completes.
    private ReadOnlyMemory<byte> _pending;
    private bool _endsAfterPending;
    private bool _hasUnsentContent;

    private long _declaredLength;
    private long _length;

    /// <summary>Whether END_STREAM has been sent.</summary>
    public bool HasEnded { get; private set; }

    public bool HasPending { get; private set; }

    public bool IsPreloaded { get; private set; }

    /// <summary>This writer's place in the <see cref="SendQueue"/>.</summary>
    public LinkedListNode<ExchangeWriter> Node => _node ??= new LinkedListNode<ExchangeWriter>(this);

    private AsyncSignal Signal => _signal ??= new AsyncSignal();

    public void Expect(bool hasBody, long declaredLength)
    {
        HasEnded = !hasBody;
        _declaredLength = declaredLength;
    }

    /// <summary>Sets the whole body before the stream opens, so that it leaves together with the header section.</summary>
    public void Preload(ReadOnlyMemory<byte> body)
    {
        if (Count(body.Length, isLast: true) is { } fault)
        {
            throw (fault with { IsUnprocessed = true }).ToException();
        }

        SetPending(body, endStream: true);
        IsPreloaded = true;
    }

    /// <summary>Completes once flow control has let all of <paramref name="data"/> into the connection's output.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask WriteAsync(ReadOnlyMemory<byte> data, bool endStream, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Begin(data, endStream);

        while (!IsWritten(cancellation))
        {
            await Signal.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Once the stream is closed: throws unless the server got the whole body, or itself declined the rest.</summary>
    public void ThrowIfCutShort()
    {
        exchange.ThrowIfUploadFailed();
        var hasAllContent = HasEnded || (_length == _declaredLength && !_hasUnsentContent);

        if (!hasAllContent && exchange.Fault?.Kind != Http2ErrorKind.StreamReset)
        {
            exchange.ThrowIfFaulted();
        }
    }

    /// <summary>Sends END_STREAM, under the lock. Returns false if a write is in the way.</summary>
    public bool TryEnd()
    {
        if (!HasEnded && !HasPending && exchange.CanSend)
        {
            HasEnded = true;
            exchange.Connection.Session.SendData(exchange, [], endStream: true);
        }

        return HasEnded;
    }

    public void WriteTrailers(FieldList fields)
    {
        var connection = exchange.Connection;
        var trailers = new FieldList();
        RequestHead.AppendFields(trailers, fields, connection.Options.NeverIndexedFields);

        if (MessageRules.CheckTrailers(trailers, Direction.Sent) is { } problem)
        {
            throw Fault.InvalidRequest(problem).ToException();
        }

        using (connection.Enter())
        {
            CheckWritable(length: 0, isLast: true);
            HasEnded = true;
            connection.Session.SendFields(exchange, trailers, endStream: true);
            exchange.Reader.OnSendProgress();
        }
    }

    /// <summary>Sends the next frame of what is pending. Returns false if flow control allows none.</summary>
    public bool TrySendFrame(Session session)
    {
        var sent = session.SendData(exchange, _pending.Span, _endsAfterPending);

        if (sent < _pending.Length)
        {
            _pending = _pending[sent..];
            return sent > 0;
        }

        // Sending END_STREAM can close the stream, and that empties what is pending.
        _pending = default;
        HasPending = false;
        HasEnded = _endsAfterPending;
        _hasUnsentContent = false;
        exchange.Reader.OnSendProgress();
        _signal?.Set();
        return true;
    }

    public void OnClosed()
    {
        _node?.List?.Remove(_node);
        _pending = default;
        _signal?.Set();
    }

    public void Clear()
    {
        _pending = default;
        _length = 0;
        HasPending = false;
        HasEnded = false;
        IsPreloaded = false;
    }

    private void Begin(ReadOnlyMemory<byte> data, bool endStream)
    {
        using (exchange.Connection.Enter())
        {
            CheckWritable(data.Length, endStream);

            if (!data.IsEmpty || endStream)
            {
                SetPending(data, endStream);
                exchange.Connection.SendQueue.Add(this);
            }
        }
    }

    private void SetPending(ReadOnlyMemory<byte> data, bool endStream)
    {
        _pending = data;
        _endsAfterPending = endStream;
        _hasUnsentContent = !data.IsEmpty;
        HasPending = true;
    }

    private bool IsWritten(CancellationToken cancellation)
    {
        using (exchange.Connection.Enter())
        {
            if (!HasPending)
            {
                return true;
            }

            if (cancellation.IsCancellationRequested)
            {
                exchange.Connection.Session.Reset(exchange, CancelledWrite);
                throw new OperationCanceledException(cancellation);
            }

            ThrowIfStopped();

            // Made under the lock, so that no wake-up is missed.
            _ = Signal;
            return false;
        }
    }

    private void CheckWritable(int length, bool isLast)
    {
        if (HasEnded)
        {
            throw new InvalidOperationException("The request has already ended.");
        }

        ThrowIfStopped();

        if (HasPending)
        {
            throw new InvalidOperationException("Another write to this stream is still in progress.");
        }

        if (Count(length, isLast) is { } fault)
        {
            exchange.Connection.Session.Reset(exchange, fault with { Code = Http2ErrorCode.Cancel });
            throw fault.ToException();
        }
    }

    private void ThrowIfStopped()
    {
        // RFC 9113 §8.1
        if (exchange.Reader.HasEnded && exchange.Fault is { Kind: Http2ErrorKind.StreamReset, Code: Http2ErrorCode.NoError })
        {
            throw Declined.ToException();
        }

        exchange.ThrowIfFaulted();
    }

    private Fault? Count(int length, bool isLast)
    {
        _length += length;

        if (_declaredLength == MessageRules.UnknownLength || (isLast ? _length == _declaredLength : _length <= _declaredLength))
        {
            return null;
        }

        var comparison = _length > _declaredLength ? "longer" : "shorter";
        return Fault.InvalidRequest($"its body is {comparison} than its content-length of {_declaredLength}");
    }
}
