using System.Runtime.ExceptionServices;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>
/// One request and its response on one stream. It stands between the session, which calls it under the connection's
/// lock, and one reading and one writing caller, who take that lock.
/// </summary>
internal sealed class Exchange : SessionStream
{
    public static readonly Fault Abandoned = new(Http2ErrorKind.Aborted, "The stream was cancelled.", Http2ErrorCode.Cancel);

    /// <summary>How long the far end of a closed tunnel gets to take the last bytes and close too.</summary>
    private static readonly TimeSpan TunnelLinger = TimeSpan.FromSeconds(2);

    private Multiplexer? _connection;
    private ITimer? _linger;
    private ExceptionDispatchInfo? _uploadFailure;

    public Exchange()
    {
        Reader = new ExchangeReader(this);
        Writer = new ExchangeWriter(this);
    }

    /// <summary>The request's header section until it is sent, and from then on the response's.</summary>
    public FieldList Fields { get; } = new();

    public ExchangeReader Reader { get; }

    public ExchangeWriter Writer { get; }

    public IResponseListener? Listener { get; set; }

    /// <summary>Whether the request only reads, and has no body.</summary>
    public bool IsSafe { get; set; }

    /// <summary>When the request was sent, by the connection's clock.</summary>
    public long OpenedAt { get; set; }

    /// <summary>The final status, or 0 until it arrives.</summary>
    public int Status { get; private set; }

    /// <summary>Valid once the body has been read to its end.</summary>
    public FieldList? Trailers { get; private set; }

    /// <summary>Why the stream closed early. A response that had already ended stays readable.</summary>
    public Fault? Fault { get; private set; }

    /// <summary>What the source of the request's body threw, if that is why the stream closed.</summary>
    public Exception? UploadFailure => _uploadFailure?.SourceException;

    public Multiplexer Connection => _connection ?? throw new InvalidOperationException("The stream is not open.");

    /// <summary>Checks the request in <see cref="Fields"/>, before it costs a connection or a stream.</summary>
    public void Validate(bool hasBody)
    {
        var problem = MessageRules.CheckRequest(Fields, Direction.Sent, out var contentLength);

        if (problem is null && !hasBody && contentLength > 0)
        {
            problem = "it has a content-length but no body";
        }

        if (problem is not null)
        {
            throw Fault.UnsentRequest(problem).ToException();
        }

        Writer.Expect(hasBody, contentLength);
    }

    public void Attach(Multiplexer connection) => _connection = connection;

    /// <summary>Resets the stream, unless it is closed already.</summary>
    public void Abort(Fault fault)
    {
        using (Connection.Enter())
        {
            Connection.Session.Reset(this, fault);
        }
    }

    /// <summary>Resets the stream because the source of its body failed. Readers get that very exception.</summary>
    public void FailUpload(Exception error)
    {
        using (Connection.Enter())
        {
            if (State != StreamState.Closed)
            {
                _uploadFailure = ExceptionDispatchInfo.Capture(error);
                Connection.Session.Reset(this, Abandoned);
            }
        }
    }

    public void ThrowIfUploadFailed() => _uploadFailure?.Throw();

    public void ThrowIfFaulted()
    {
        ThrowIfUploadFailed();

        if (Fault is not null)
        {
            throw Fault.ToException();
        }
    }

    /// <summary>Resets the stream if it is still open, and drops what is unread. It may be called again.</summary>
    public void Abandon(bool letsUploadFinish = false)
    {
        if (_connection is null)
        {
            return;
        }

        using (_connection.Enter())
        {
            if (!(letsUploadFinish && Reader.HasEnded))
            {
                _connection.Session.Reset(this, Abandoned);
            }

            Reader.Discard();
        }
    }

    /// <summary>
    /// Closes a tunnel as a socket is closed, with END_STREAM for its FIN. A reset at once could make the peer drop what
    /// was written last (RFC 9113 §8.5).
    /// </summary>
    public void CloseTunnel()
    {
        using (Connection.Enter())
        {
            if (!Writer.TryEnd())
            {
                Connection.Session.Reset(this, Abandoned);
            }

            if (State != StreamState.Closed)
            {
                _linger ??= Detached.Timer(Connection.Options.TimeProvider, () => Abandon(), TunnelLinger);
            }

            Reader.Discard();
        }
    }

    /// <summary>Makes an abandoned exchange, which no caller is still using, as good as new.</summary>
    public void Clear()
    {
        _connection = null;
        _uploadFailure = null;
        Id = 0;
        State = StreamState.Idle;
        Listener = null;
        Status = 0;
        Trailers = null;
        Fault = null;
        Fields.Reset();
        Reader.Clear();
        Writer.Clear();
    }

    public override void OnInformational(int status, FieldList fields) => Listener?.OnInformational(status, fields);

    public override void OnHead(int status, FieldList fields)
    {
        Fields.CopyFrom(fields);
        Status = status;
        Connection.Liveness.OnResponse();
        Listener?.OnHead(status, fields);
        Reader.Wake();
    }

    public override void OnData(ReadOnlySpan<byte> data) => Reader.OnData(data);

    public override void OnTrailers(FieldList fields) => Trailers = fields.Clone();

    public override void OnEnd() => Reader.OnEnd();

    public override void OnClosed(Fault? fault)
    {
        Fault = fault is null || Inbound.HasBegun ? fault : Connection.Judge(this, fault);
        _linger?.Dispose();
        Listener?.OnClosed(fault);
        Reader.Wake();
        Writer.OnClosed();
        Connection.OnStreamClosed(this);
    }
}
