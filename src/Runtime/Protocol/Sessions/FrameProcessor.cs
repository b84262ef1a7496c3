using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>Applies the peer's frames to a session (RFC 9113 §6). Field blocks go on to <see cref="MessageProcessor"/>.</summary>
internal sealed class FrameProcessor(Session session, ISessionEvents events)
{
    private readonly FieldBlockReader _fieldBlocks = new(session);
    private readonly MessageProcessor _messages = new(session, events);

    private ReceiveWindow _window = new(Math.Max(session.Options.ConnectionWindow, Http2Settings.InitialWindow));
    private bool _needsClientPreface = session.Options.Role == Role.Server;
    private bool _needsSettings = true;
    private int _emptyFrames;

    public int LastAcceptedStreamId => _messages.LastAcceptedStreamId;

    public void StopAcceptingStreams() => _messages.StopAcceptingStreams();

    public void NotePause() => _emptyFrames = 0;

    public int Process(ReadOnlySpan<byte> input)
    {
        var rest = input;

        if (_needsSettings && !TryReadPreface(ref rest))
        {
            return input.Length - rest.Length;
        }

        while (FrameReader.TryRead(rest, session.Local.Enforced.MaxFrameSize, out var frame))
        {
            session.Options.Observer?.OnFrame(Direction.Received, frame);
            Process(frame);
            rest = rest[frame.Size..];
        }

        return input.Length - rest.Length;
    }

    /// <summary>Takes the client's fixed octets, and checks that a SETTINGS frame comes first (§3.4).</summary>
    private bool TryReadPreface(ref ReadOnlySpan<byte> input)
    {
        if (_needsClientPreface)
        {
            if (!Session.ClientPreface.StartsWith(input[..Math.Min(input.Length, Session.ClientPreface.Length)]))
            {
                throw NotHttp2();
            }

            if (input.Length < Session.ClientPreface.Length)
            {
                return false;
            }

            input = input[Session.ClientPreface.Length..];
            _needsClientPreface = false;
        }

        if (input.Length < FrameHeader.Size)
        {
            return false;
        }

        var header = FrameHeader.Read(input);

        if (header.Type != FrameType.Settings || header.Has(FrameFlags.Ack))
        {
            throw NotHttp2();
        }

        _needsSettings = false;
        return true;

        static Http2Exception NotHttp2() => new Fault(
            Http2ErrorKind.Http2Unavailable,
            "The peer does not speak HTTP/2: its first bytes are no connection preface.",
            Http2ErrorCode.ProtocolError).ToException();
    }

    private void Process(in Frame frame)
    {
        // Nothing may come between the frames of a field block (§4.3).
        if (_fieldBlocks.IsInsideBlock || frame.Type is FrameType.Headers or FrameType.PushPromise or FrameType.Continuation)
        {
            OnFieldBlockFragment(frame);
            return;
        }

        switch (frame.Type)
        {
            case FrameType.Data:
                OnData(frame);
                break;

            case FrameType.Priority:
                OnPriority(frame);
                break;

            case FrameType.RstStream:
                OnRstStream(frame);
                break;

            case FrameType.Settings:
                OnSettings(frame);
                break;

            case FrameType.Ping:
                OnPing(frame);
                break;

            case FrameType.GoAway:
                OnGoAway(frame);
                break;

            case FrameType.WindowUpdate:
                OnWindowUpdate(frame);
                break;

            default:
                events.OnExtensionFrame(frame);
                break;
        }
    }

    private void OnFieldBlockFragment(in Frame frame)
    {
        if (_fieldBlocks.TryComplete(frame, out var block))
        {
            _emptyFrames = 0;
            _messages.Process(block);
        }
    }

    private void OnData(in Frame frame)
    {
        var stream = FindStream(frame);
        var endStream = frame.Header.Has(FrameFlags.EndStream);
        CountEmptyFrame(frame.Content.IsEmpty && !endStream);
        RepayConnectionWindow(frame.Header.Length);

        // A frame that says nothing does no harm in the wrong place.
        if (stream is null || (frame.Header.Length == 0 && !endStream && session.Options.IsTolerant))
        {
            return;
        }

        if (stream.State is StreamState.ReservedLocal or StreamState.ReservedRemote)
        {
            throw Fault.Violation(Http2ErrorCode.ProtocolError, "DATA on a reserved stream").ToException();
        }

        if (!stream.CanReceive)
        {
            session.Reject(stream, Fault.Violation(Http2ErrorCode.StreamClosed, "DATA after the end of its stream"));
        }
        else if (!stream.ReceiveWindow.TryConsume(frame.Header.Length))
        {
            session.Reject(stream, Fault.Violation(Http2ErrorCode.FlowControlError, "DATA beyond the stream's window"));
        }
        else if (stream.Inbound.OnContent(frame.Content.Length, endStream) is { } problem)
        {
            session.Reject(stream, Fault.Malformed(problem));
        }
        else
        {
            Deliver(stream, frame, endStream);
        }
    }

    private void Deliver(SessionStream stream, in Frame frame, bool endStream)
    {
        var content = stream.Inbound.DropsContent ? [] : frame.Content;

        if (!content.IsEmpty)
        {
            stream.OnData(content);
        }

        if (endStream)
        {
            _messages.End(stream);
        }
        else
        {
            // Padding (§6.1) and dropped content count toward the window, and no reader will ever release them.
            session.ReleaseWindow(stream, frame.Header.Length - content.Length);
        }
    }

    /// <summary>
    /// Repays on arrival, not when the bytes are read, so an unread body can never stall another stream. The streams'
    /// own windows bound the memory.
    /// </summary>
    private void RepayConnectionWindow(int length)
    {
        if (!_window.TryConsume(length))
        {
            throw Fault.Violation(Http2ErrorCode.FlowControlError, "DATA beyond the connection's window").ToException();
        }

        if (_window.Release(length) is > 0 and var increment)
        {
            session.CountReply();
            session.Writer.WriteWindowUpdate(streamId: 0, increment);
        }
    }

    private void CountEmptyFrame(bool isEmpty)
    {
        _emptyFrames = isEmpty ? _emptyFrames + 1 : 0;
        var limit = session.Options.Limits.MaxEmptyFrames;

        if (_emptyFrames > limit)
        {
            throw Fault.Limit("empty frames in a row", limit, "Http2Limits.MaxEmptyFrames").ToException();
        }
    }

    // The signal itself is deprecated and ignored (§5.3.2), and on an idle stream it opens nothing.
    private void OnPriority(in Frame frame)
    {
        if (frame.StreamError is { } fault && session.Streams.Find(frame.StreamId) is { } stream)
        {
            session.Reject(stream, fault);
        }
    }

    private void OnRstStream(in Frame frame)
    {
        if (FindStream(frame) is { } stream)
        {
            session.Close(stream, Fault.ResetByPeer(frame.ErrorCode));
        }
    }

    private void OnSettings(in Frame frame)
    {
        if (!frame.Header.Has(FrameFlags.Ack))
        {
            session.ApplyRemoteSettings(frame.Content);
            session.CountReply();
            session.Writer.WriteSettingsAck();
            events.OnSettings(session.Remote);
        }
        else if (session.TryAcknowledgeLocalSettings())
        {
            events.OnSettingsAcknowledged();
        }
    }

    private void OnPing(in Frame frame)
    {
        if (frame.Header.Has(FrameFlags.Ack))
        {
            events.OnPingAcknowledged(frame.OpaqueData);
        }
        else
        {
            session.CountReply();
            session.Writer.WritePing(frame.OpaqueData, isAck: true);
        }
    }

    private void OnGoAway(in Frame frame)
    {
        var goAway = new GoAway(frame.LastStreamId, frame.ErrorCode, PeerText.Decode(frame.Content));
        session.ReceivedGoAway = goAway;
        events.OnGoAway(goAway);

        foreach (var stream in session.Streams.ToArray())
        {
            if (session.Streams.IsLocal(stream.Id) && stream.Id > goAway.LastStreamId)
            {
                session.Close(stream, goAway.Refusal);
            }
        }
    }

    private void OnWindowUpdate(in Frame frame)
    {
        if (frame.StreamId == 0)
        {
            if (!session.TryGrowSendWindow(frame.WindowIncrement))
            {
                throw Overflow().ToException();
            }
        }
        else if (FindStream(frame) is { } stream)
        {
            if (frame.StreamError is not null || !stream.SendWindow.TryAdjust(frame.WindowIncrement))
            {
                session.Reject(stream, frame.StreamError ?? Overflow());
            }
        }

        static Fault Overflow() => Fault.Violation(Http2ErrorCode.FlowControlError, "a window over 2^31-1 bytes");
    }

    /// <summary>Returns null for a closed stream, whose frames may have crossed our RST_STREAM and are ignored (§5.1).</summary>
    private SessionStream? FindStream(in Frame frame)
    {
        if (session.Streams.IsIdle(frame.StreamId))
        {
            var what = $"a {frame.Type} frame on the idle stream {frame.StreamId}";
            throw Fault.Violation(Http2ErrorCode.ProtocolError, what).ToException();
        }

        return session.Streams.Find(frame.StreamId);
    }
}
