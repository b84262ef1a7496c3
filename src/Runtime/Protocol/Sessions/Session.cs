using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>
/// One side of an HTTP/2 connection, as a state machine. <see cref="Receive"/> takes bytes and raises events; the
/// other methods queue bytes for <see cref="TakeOutput"/>. It is not thread-safe.
/// </summary>
internal sealed class Session
{
    private readonly ByteBuffer _output = new();
    private readonly ByteBuffer _fieldBlock = new();

    /// <summary>Kestrel holds a client to its table size at once, so nothing is indexed until that size is known.</summary>
    private readonly HpackEncoder _encoder = new() { Indexes = false };
    private readonly FrameProcessor _processor;

    private SendWindow _sendWindow = new(Http2Settings.InitialWindow);
    private long _firstUntakenStreamId;
    private int _queuedReplies;

    public Session(SessionOptions options, ISessionEvents events)
    {
        Options = options;
        Streams = new StreamTable(options.Role);
        Writer = new FrameWriter(_output, options.Observer);
        _processor = new FrameProcessor(this, events);

        if (options.Role == Role.Client)
        {
            _output.Write(ClientPreface);
        }

        SendSettings(options.Settings);

        if (options.ConnectionWindow > Http2Settings.InitialWindow)
        {
            Writer.WriteWindowUpdate(streamId: 0, options.ConnectionWindow - Http2Settings.InitialWindow);
        }
    }

    /// <summary>RFC 9113 §3.4.</summary>
    public static ReadOnlySpan<byte> ClientPreface => "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"u8;

    public SessionOptions Options { get; }

    public StreamTable Streams { get; }

    public FrameWriter Writer { get; }

    public LocalSettings Local { get; } = new();

    public Http2Settings Remote { get; private set; } = Http2Settings.Initial;

    public GoAway? ReceivedGoAway { get; set; }

    public bool HasSentGoAway { get; private set; }

    public int OutputLength => _output.Length;

    public long SendWindowAvailable => _sendWindow.Available;

    /// <summary>Whether the peer's stream limit has room. The owner checks that the connection is not going away.</summary>
    public bool HasRoomForStream => Streams.ActiveLocal < Remote.MaxConcurrentStreams && Streams.HasLocalIdsLeft;

    /// <summary>Processes every whole frame in <paramref name="input"/>, and returns how many bytes that used.</summary>
    /// <exception cref="Http2Exception">A connection error (RFC 9113 §5.4.1), after which the session is of no more use.</exception>
    public int Receive(ReadOnlySpan<byte> input) => _processor.Process(input);

    /// <summary>Tells the session that the peer was silent for a while, so what came before is no part of a flood.</summary>
    public void NotePause() => _processor.NotePause();

    /// <summary>Swaps the queued bytes into <paramref name="empty"/>.</summary>
    public void TakeOutput(ByteBuffer empty)
    {
        _output.SwapWith(empty);
        _firstUntakenStreamId = Streams.NextLocalId;
        _queuedReplies = 0;
    }

    /// <summary>Sends a request, which the caller has checked with <see cref="MessageRules"/>.</summary>
    public void OpenStream(SessionStream stream, FieldList request, bool endStream)
    {
        Admit(stream, Streams.TakeLocalId(), StreamState.Open);
        stream.Inbound.ExpectResponseTo(request);
        SendFields(stream, request, endStream);
    }

    /// <summary>Reserves <paramref name="pushed"/> for a response that the client did not ask for (RFC 9113 §8.4).</summary>
    public void PromiseStream(SessionStream associated, SessionStream pushed, FieldList request)
    {
        Admit(pushed, Streams.TakeLocalId(), StreamState.ReservedLocal);
        Writer.WritePushPromise(associated.Id, pushed.Id, Encode(request), Remote.MaxFrameSize);
        Options.Observer?.OnFields(Direction.Sent, pushed.Id, request);
    }

    /// <summary>Sends a header or trailer section.</summary>
    public void SendFields(SessionStream stream, FieldList fields, bool endStream)
    {
        if (stream.State == StreamState.ReservedLocal)
        {
            Streams.Move(stream, StreamState.HalfClosedRemote);
        }

        var block = Encode(fields);
        Writer.WriteHeaders(stream.Id, block, endStream, Remote.MaxFrameSize, Padding(block.Length, Remote.MaxFrameSize));
        Options.Observer?.OnFields(Direction.Sent, stream.Id, fields);

        if (endStream)
        {
            Streams.EndLocal(stream);
        }
    }

    /// <summary>
    /// Sends one DATA frame with as much as flow control allows, and returns how much that was.
    /// <paramref name="endStream"/> takes effect only when that is all of <paramref name="data"/>.
    /// </summary>
    public int SendData(SessionStream stream, ReadOnlySpan<byte> data, bool endStream)
    {
        // Larger frames, which a peer may allow, save next to nothing and make other streams wait longer.
        var window = Math.Min(_sendWindow.Available, stream.SendWindow.Available);
        var room = (int)Math.Clamp(window, 0, Http2Settings.SmallestMaxFrameSize);
        var length = Math.Min(data.Length, room);
        var isLast = endStream && length == data.Length;

        if (length == 0 && !isLast)
        {
            return 0;
        }

        var padding = Padding(length, room);
        Writer.WriteData(stream.Id, data[..length], isLast, padding);
        _sendWindow.Consume(length + padding);
        stream.SendWindow.Consume(length + padding);

        if (isLast)
        {
            Streams.EndLocal(stream);
        }

        return length;
    }

    /// <summary>Gives credit for received bytes that have been read. Returns true if that sent a WINDOW_UPDATE.</summary>
    public bool ReleaseWindow(SessionStream stream, int count)
    {
        var increment = stream.CanReceive ? stream.ReceiveWindow.Release(count) : 0;

        if (increment > 0)
        {
            Writer.WriteWindowUpdate(stream.Id, increment);
        }

        return increment > 0;
    }

    public void GrowWindow(SessionStream stream, int increment)
    {
        stream.ReceiveWindow.Resize(increment);
        Writer.WriteWindowUpdate(stream.Id, increment);
    }

    /// <summary>Closes a stream with RST_STREAM and the fault's code, unless it is closed already.</summary>
    public void Reset(SessionStream stream, Fault fault)
    {
        if (stream.State is not (StreamState.Idle or StreamState.Closed))
        {
            Writer.WriteRstStream(stream.Id, fault.Code ?? Http2ErrorCode.Cancel);
            Close(stream, fault);
        }
    }

    public void SendSettings(Http2Settings settings)
    {
        Writer.WriteSettings(SettingsCodec.Difference(Local.Latest, settings));

        var windowBefore = Local.Enforced.InitialWindowSize;
        Local.OnSent(settings);
        ResizeReceiveWindows(windowBefore);
    }

    public void SendGoAway(Http2ErrorCode code, ReadOnlySpan<byte> debugData)
    {
        if (!HasSentGoAway)
        {
            _processor.StopAcceptingStreams();
        }

        HasSentGoAway = true;
        Writer.WriteGoAway(_processor.LastAcceptedStreamId, code, debugData);
    }

    /// <summary>Fails every stream. What is queued can still be taken and written.</summary>
    public void CloseAll(Fault fault)
    {
        foreach (var stream in Streams.ToArray())
        {
            Close(stream, fault);
        }
    }

    /// <summary>Drops what is queued, as nothing more can be written. Requests in there provably never left.</summary>
    public void DiscardOutput(Fault fault)
    {
        _output.Reset();

        foreach (var stream in Streams.ToArray())
        {
            if (Streams.IsLocal(stream.Id) && stream.Id >= _firstUntakenStreamId)
            {
                Close(stream, fault with { IsUnprocessed = true });
            }
        }
    }

    // The rest is for the processors of inbound frames.

    internal void Admit(SessionStream stream, int id, StreamState state)
    {
        stream.SendWindow = new SendWindow(Remote.InitialWindowSize);
        stream.ReceiveWindow = new ReceiveWindow(Local.Enforced.InitialWindowSize);
        stream.Inbound = default;
        Streams.Add(stream, id, state);
    }

    internal void Close(SessionStream stream, Fault fault)
    {
        // A server that began to answer has acted on the request, whatever it claims afterwards.
        var isContradicted = fault.IsUnprocessed && stream.Inbound.HasBegun;
        Streams.Move(stream, StreamState.Closed, isContradicted ? fault with { IsUnprocessed = false } : fault);
    }

    /// <summary>Answers a stream error (RFC 9113 §5.4.2).</summary>
    internal void Reject(SessionStream stream, Fault fault)
    {
        CountReply();
        Reset(stream, fault);
    }

    /// <summary>Bounds the output that a peer can cause while it reads nothing (RFC 9113 §10.5).</summary>
    internal void CountReply()
    {
        var limit = Options.Limits.MaxQueuedReplies;

        if (++_queuedReplies > limit)
        {
            throw Fault.Limit("replies waiting to be written", limit, "Http2Limits.MaxQueuedReplies").ToException();
        }
    }

    internal bool TryGrowSendWindow(int increment) => _sendWindow.TryAdjust(increment);

    internal void ApplyRemoteSettings(ReadOnlySpan<byte> entries)
    {
        var windowBefore = Remote.InitialWindowSize;
        var sender = Options.Role == Role.Client ? Role.Server : Role.Client;
        _encoder.Indexes = true;

        for (; !entries.IsEmpty; entries = entries[Setting.Size..])
        {
            var entry = Setting.Read(entries);

            if (Options.IsTolerant && SettingsCodec.IsMeaninglessFromServer(entry))
            {
                continue;
            }

            Remote = SettingsCodec.Apply(Remote, entry, sender);
            _encoder.LimitTableSize(Remote.HeaderTableSize);
        }

        foreach (var stream in Streams.ToArray())
        {
            if (!stream.SendWindow.TryAdjust(Remote.InitialWindowSize - windowBefore))
            {
                throw Fault.Violation(Http2ErrorCode.FlowControlError, "settings that overflow a stream's window").ToException();
            }
        }
    }

    internal bool TryAcknowledgeLocalSettings()
    {
        var windowBefore = Local.Enforced.InitialWindowSize;
        var wasExpected = Local.OnAcknowledged();
        ResizeReceiveWindows(windowBefore);
        return wasExpected;
    }

    private void ResizeReceiveWindows(int sizeBefore)
    {
        foreach (var stream in Streams.ToArray())
        {
            stream.ReceiveWindow.Resize(Local.Enforced.InitialWindowSize - sizeBefore);

            // Credit that was too little to announce may be all that a smaller window has.
            ReleaseWindow(stream, 0);
        }
    }

    private ReadOnlySpan<byte> Encode(FieldList fields)
    {
        _fieldBlock.Reset();
        _encoder.Encode(fields, _fieldBlock);
        return _fieldBlock.Span;
    }

    /// <summary>The octets that take a payload to the next multiple of the block, as far as there is room.</summary>
    private int Padding(int length, int room)
    {
        var block = Options.PaddingBlock;
        return block == 0 || length >= room ? 0 : Math.Min((block - (length % block)) % block, room - length);
    }
}
