using Plait.Buffers;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>
/// A client session shared between threads. Its one lock guards the session and every exchange on it; see
/// docs/architecture.md. <see cref="Wire"/> moves its bytes.
/// </summary>
internal sealed class Multiplexer : ISessionEvents
{
    /// <summary>No new stream opens behind this much unwritten output, so a peer that stops reading cannot grow it.</summary>
    private const int MaxBacklog = 1024 * 1024;

    /// <summary>Bytes that follow this much silence are no part of the burst before.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private static readonly Fault Closing = new(Http2ErrorKind.Aborted, "The connection is closed.", Http2ErrorCode.NoError);

    private readonly Lock _gate = new();
    private readonly IConnectionOwner _owner;
    private readonly TaskCompletionSource<bool> _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private Fault? _refusal;
    private EarlyStreams _earlyStreams;
    private volatile int _dueBytes;
    private int _partialFrameLength;
    private long _streamsOpened;
    private long _bytesSent;
    private long _bytesReceived;
    private long _lastBusyAt;

    public Multiplexer(Http2ConnectionOptions options, IConnectionOwner owner, IFrameObserver? observer)
    {
        Options = options;
        _owner = owner;
        _lastBusyAt = options.TimeProvider.GetTimestamp();
        _earlyStreams = new EarlyStreams(options.FirstStreamId);

        var sessionOptions = new SessionOptions(Role.Client)
        {
            Settings = options.Settings,
            Limits = options.Limits,
            ConnectionWindow = (int)Math.Clamp(2L * options.MaxStreamWindow, 1 << 24, int.MaxValue),
            PaddingBlock = options.PaddingBlockSize,
            IsTolerant = !options.StrictResponses,
            Observer = observer,
        };

        Session = new Session(sessionOptions, this);
        Session.Streams.NextLocalId = options.FirstStreamId;
        SendQueue = new SendQueue(Session);
        Acknowledgements = new Acknowledgements(options.TimeProvider);
        Acknowledgements.ExpectSettingsAcknowledgement();
        Liveness = new Liveness(this, owner);
    }

    public Http2ConnectionOptions Options { get; }

    /// <summary>Set when there is output to take, or the connection has ended.</summary>
    public AsyncSignal OutputSignal { get; } = new();

    /// <summary>True once the server's first SETTINGS have arrived, or false if the connection ends before that.</summary>
    public Task<bool> Ready => _ready.Task;

    public bool HasSettings => Ready is { IsCompleted: true, Result: true };

    /// <summary>Completes when no stream is left and none will come. Some output may still be on its way.</summary>
    public Task Ended => _ended.Task;

    /// <summary>Why no more streams can be opened, once that is so.</summary>
    public Fault? Refusal => Volatile.Read(ref _refusal);

    /// <summary>Why the connection ended, once it has.</summary>
    public Fault? EndFault { get; private set; }

    /// <summary>What is on its way for a download that has the connection to itself, or else 0.</summary>
    public int DueBytes => _dueBytes;

    // These four are for use under the lock.
    public Session Session { get; }

    public SendQueue SendQueue { get; }

    public Acknowledgements Acknowledgements { get; }

    public Liveness Liveness { get; }

    /// <summary>Takes the lock. Leaving the scope wakes the write loop if there is something for it.</summary>
    public Scope Enter()
    {
        _gate.Enter();
        return new Scope(this);
    }

    /// <summary>
    /// Sends a validated request. Returns false, with the exchange untouched, if the connection is full, has a
    /// <see cref="Refusal"/>, or must first prove that it is alive.
    /// </summary>
    /// <exception cref="Http2Exception">The server's settings rule the request out.</exception>
    public bool TryOpen(Exchange exchange, int streamCap = int.MaxValue)
    {
        var now = Options.TimeProvider.GetTimestamp();

        using (Enter())
        {
            var isFull = !Session.HasRoomForStream || Session.Streams.ActiveLocal >= streamCap || Session.OutputLength > MaxBacklog;

            if (_refusal is not null || isFull || !Liveness.Vouch(now))
            {
                return false;
            }

            CheckAgainstSettings(exchange.Fields, Session.Remote);
            exchange.Attach(this);
            exchange.OpenedAt = now;
            Session.OpenStream(exchange, exchange.Fields, endStream: exchange.Writer.HasEnded);
            _streamsOpened++;
            Liveness.OnStreamOpened(now);

            if (exchange.Writer.HasPending)
            {
                SendQueue.Add(exchange.Writer);
            }

            if (!Session.Streams.HasLocalIdsLeft)
            {
                Refuse(new Fault(Http2ErrorKind.Aborted, "The connection has used up its stream identifiers."));
            }

            return true;
        }
    }

    /// <summary>Opens no more streams, and closes once the open ones are done.</summary>
    public void Drain()
    {
        using (Enter())
        {
            Refuse(Closing);
        }
    }

    /// <summary>Drains if no stream has been open for <paramref name="timeout"/>. Otherwise says when to ask again.</summary>
    public TimeSpan? DrainIfIdleFor(TimeSpan timeout)
    {
        using (Enter())
        {
            var idle = Session.Streams.Count > 0 ? TimeSpan.Zero : Options.TimeProvider.GetElapsedTime(_lastBusyAt);

            if (idle < timeout)
            {
                return timeout - idle;
            }

            Refuse(Closing);
            return null;
        }
    }

    /// <summary>Sends GOAWAY with the fault's code, and fails everything that waits.</summary>
    public void Abort(Fault fault, ReadOnlySpan<byte> debugData = default)
    {
        using (Enter())
        {
            End(fault, debugData);
        }
    }

    /// <summary>Ends a connection whose dial has failed. Returns false if the server's SETTINGS came just in time.</summary>
    public bool TryAbortBeforeSettings(Fault fault)
    {
        using (Enter())
        {
            if (!HasSettings)
            {
                End(fault with { IsUnprocessed = false }, debugData: default);
            }

            return !HasSettings;
        }
    }

    public Http2Statistics GetStatistics()
    {
        using (Enter())
        {
            return new Http2Statistics
            {
                StreamsOpened = _streamsOpened,
                ActiveStreams = Session.Streams.Count,
                BytesSent = _bytesSent,
                BytesReceived = _bytesReceived,
                SendWindow = Session.SendWindowAvailable,
                RoundTripTime = Acknowledgements.RoundTripTime,
            };
        }
    }

    public Fault Judge(Exchange exchange, Fault fault) => _earlyStreams.Judge(exchange, fault, HasSettings);

    public void OnStreamClosed(Exchange exchange)
    {
        if (exchange is { Fault.Kind: Http2ErrorKind.Aborted, Reader.HasEnded: false })
        {
            Liveness.OnStreamGivenUp(exchange);
        }

        if (Session.Streams.Count == 0)
        {
            _lastBusyAt = Options.TimeProvider.GetTimestamp();
        }

        _owner.OnAvailabilityChanged();
    }

    /// <summary>Processes the whole frames in <paramref name="input"/>, of which <paramref name="newBytes"/> just came.</summary>
    public void Receive(ByteBuffer input, int newBytes)
    {
        var now = Options.TimeProvider.GetTimestamp();

        using (Enter())
        {
            if (Liveness.SilenceAt(now) >= Pause)
            {
                Session.NotePause();
            }

            Liveness.OnHeard(now);
            _bytesReceived += newBytes;

            try
            {
                input.Consume(EndFault is null ? Session.Receive(input.Span) : input.Length);
                SendQueue.Pump();
                _partialFrameLength = input.Length;
            }
            catch (Http2Exception error)
            {
                End(error.Fault, debugData: default);
            }
        }
    }

    /// <summary>Moves the queued output into <paramref name="empty"/>. Returns false when there never will be more.</summary>
    public bool TakeOutput(ByteBuffer empty)
    {
        lock (_gate)
        {
            Session.TakeOutput(empty);
            _bytesSent += empty.Length;

            if (empty.Length > MaxBacklog)
            {
                _owner.OnAvailabilityChanged();
            }

            // Fills the next write while this one is under way.
            SendQueue.Pump();
            EndIfDrained();
            return EndFault is null || !empty.IsEmpty || Session.OutputLength > 0;
        }
    }

    /// <summary>Nothing more can be written. Answers that are already on their way can still be read.</summary>
    public void OnWriteFailed(Exception cause)
    {
        using (Enter())
        {
            var fault = Lost(cause);
            Refuse(fault);
            Session.DiscardOutput(fault);
        }
    }

    public void OnLost(Exception? cause)
    {
        using (Enter())
        {
            if (EndFault is null)
            {
                var fault = Lost(cause);
                Refuse(fault);
                Session.DiscardOutput(fault);
                Finish(fault);
            }
        }
    }

    SessionStream? ISessionEvents.OnStreamOffered(int id, FieldList request, SessionStream? associated)
    {
        // Whole before the owner sees it, since a user may have it in hand at once.
        var pushed = new Exchange { Id = id };
        pushed.Attach(this);
        pushed.Writer.Expect(hasBody: false, declaredLength: 0);
        return _owner.OnPush(pushed, request, (Exchange)associated!) ? pushed : null;
    }

    void ISessionEvents.OnSettings(Http2Settings settings)
    {
        if (_ready.TrySetResult(true))
        {
            _lastBusyAt = Options.TimeProvider.GetTimestamp();
            _earlyStreams.OnFirstSettings(settings, Session.Streams.NextLocalId);
        }

        _owner.OnSettings(settings);
        _owner.OnAvailabilityChanged();
    }

    void ISessionEvents.OnSettingsAcknowledged() => Acknowledgements.OnSettingsAcknowledged();

    void ISessionEvents.OnPingAcknowledged(ulong opaqueData) => Acknowledgements.OnPingAcknowledged(opaqueData);

    void ISessionEvents.OnGoAway(GoAway goAway)
    {
        Refuse(goAway.Refusal);
        _owner.OnGoAway(goAway);
    }

    void ISessionEvents.OnExtensionFrame(in Frame frame) => _owner.OnExtensionFrame(frame);

    private static void CheckAgainstSettings(FieldList request, Http2Settings server)
    {
        if (request.Size > server.MaxHeaderListSize)
        {
            throw Fault.UnsentRequest($"its header list of {request.Size} bytes is over the server's limit of {server.MaxHeaderListSize}").ToException();
        }

        if (!server.EnableConnectProtocol && request.Contains(":protocol"u8))
        {
            throw (Fault.NoExtendedConnect("the server's settings do not enable it") with { IsRuledOutBySettings = true }).ToException();
        }
    }

    private Fault Lost(Exception? cause)
    {
        var goAway = Session.ReceivedGoAway;
        var message = cause is null ? "The server closed the connection" : $"The connection broke ({cause.Message})";

        // Under TLS 1.3, this is also how a server turns down a client certificate.
        if (!HasSettings)
        {
            return new Fault(Http2ErrorKind.ConnectFailed, $"No HTTP/2 SETTINGS arrived. {message}.") { Cause = cause };
        }

        return new Fault(Http2ErrorKind.ConnectionLost, goAway is null ? $"{message}." : $"{message} after GOAWAY ({goAway.Code}).")
        {
            Code = goAway?.Code,
            DebugText = goAway?.DebugText,
            Cause = cause,
        };
    }

    private void Refuse(Fault fault)
    {
        if (_refusal is null)
        {
            Volatile.Write(ref _refusal, fault with { IsUnprocessed = true });
            _owner.OnAvailabilityChanged();
        }
    }

    private void EndIfDrained()
    {
        if (_refusal is not null && Session.Streams.Count == 0)
        {
            End(_refusal with { Code = Http2ErrorCode.NoError }, debugData: default);
        }
    }

    private void End(Fault fault, ReadOnlySpan<byte> debugData)
    {
        if (EndFault is not null)
        {
            return;
        }

        var code = fault.Code ?? Http2ErrorCode.NoError;

        if (!Session.HasSentGoAway || code != Http2ErrorCode.NoError)
        {
            Session.SendGoAway(code, debugData);
        }

        Refuse(fault);
        Finish(fault);
    }

    private void Finish(Fault fault)
    {
        EndFault = fault;
        Session.CloseAll(fault);
        Acknowledgements.GiveUp();
        Liveness.Dispose();
        _ready.TrySetResult(false);
        _ended.SetResult();
        _owner.OnEnded();
        OutputSignal.Set();
    }

    private int CountDueBytes() =>
        Session.Streams.FindOnly() is { } only && !Acknowledgements.AreAwaited ? Math.Max(0, only.DueBytes - _partialFrameLength) : 0;

    private void Exit()
    {
        EndIfDrained();
        _dueBytes = CountDueBytes();
        var hasOutput = Session.OutputLength > 0;
        _gate.Exit();

        if (hasOutput)
        {
            OutputSignal.Set();
        }
    }

    public readonly ref struct Scope(Multiplexer multiplexer)
    {
        public void Dispose() => multiplexer.Exit();
    }
}
