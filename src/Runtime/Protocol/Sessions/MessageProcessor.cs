namespace Plait.Protocol;

/// <summary>Reads field blocks as requests, responses, trailers and promises (RFC 9113 §8).</summary>
internal sealed class MessageProcessor(Session session, ISessionEvents events)
{
    private bool _acceptsStreams = true;

    /// <summary>The last of the peer's streams that we acted on: what our GOAWAY reports.</summary>
    public int LastAcceptedStreamId { get; private set; }

    private StreamTable Streams => session.Streams;

    public void StopAcceptingStreams() => _acceptsStreams = false;

    public void Process(in FieldBlock block)
    {
        if (block.PromisedStreamId != 0)
        {
            OnPromise(block);
        }
        else if (Streams.Find(block.StreamId) is { } stream)
        {
            if (Read(stream, block) is { } fault)
            {
                session.Reject(stream, fault);
            }
        }
        else if (Streams.IsIdle(block.StreamId))
        {
            OnRequest(block);
        }
    }

    public void End(SessionStream stream)
    {
        stream.OnEnd();
        Streams.EndRemote(stream);
    }

    private Fault? Read(SessionStream stream, in FieldBlock block)
    {
        if (stream.State == StreamState.ReservedRemote)
        {
            var limit = session.Local.Enforced.MaxConcurrentStreams;

            if (Streams.ActiveRemote >= limit)
            {
                return Fault.Limit("open pushes", limit, "Http2Settings.MaxConcurrentStreams") with
                {
                    Code = Http2ErrorCode.RefusedStream,
                };
            }

            Streams.Move(stream, StreamState.HalfClosedLocal);
        }

        if (!stream.CanReceive)
        {
            return Fault.Violation(Http2ErrorCode.StreamClosed, "HEADERS after the end of their stream");
        }

        return block.Excess ?? (stream.Inbound.HasHead ? ReadTrailers(stream, block) : ReadResponse(stream, block));
    }

    private Fault? ReadResponse(SessionStream stream, in FieldBlock block)
    {
        var fields = block.Fields;
        var problem = MessageRules.CheckResponse(fields, out var status, out var contentLength);

        // Mending takes a copy, which a sound response is spared.
        if (session.Options.IsTolerant && (problem is not null || fields.IsRepeated("content-length"u8)))
        {
            fields = ResponseMending.Mend(fields);
            problem = MessageRules.CheckResponse(fields, out status, out contentLength);
        }

        if (problem is not null)
        {
            return Fault.Malformed(problem);
        }

        if (status < 200)
        {
            return ReadInformational(stream, status, block with { Fields = fields });
        }

        stream.Inbound.OnResponse(status, contentLength, dropsStrayContent: session.Options.IsTolerant);
        return DeliverHead(stream, status, block with { Fields = fields });
    }

    private Fault? ReadInformational(SessionStream stream, int status, in FieldBlock block)
    {
        if (block.EndStream)
        {
            return Fault.Malformed($"the stream ended with the interim status {status}");
        }

        var limit = session.Options.Limits.MaxInformationalResponses;

        if (++stream.Inbound.InformationalCount > limit)
        {
            return Fault.Limit("1xx responses", limit, "Http2Limits.MaxInformationalResponses");
        }

        stream.OnInformational(status, block.Fields);
        return null;
    }

    private Fault? DeliverHead(SessionStream stream, int status, in FieldBlock block)
    {
        if (stream.Inbound.OnContent(length: 0, block.EndStream) is { } problem)
        {
            return Fault.Malformed(problem);
        }

        stream.OnHead(status, block.Fields);

        if (block.EndStream)
        {
            End(stream);
        }

        return null;
    }

    private Fault? ReadTrailers(SessionStream stream, in FieldBlock block)
    {
        if (!block.EndStream)
        {
            return Fault.Malformed("a second header section does not end the stream");
        }

        var fields = block.Fields;
        var problem = MessageRules.CheckTrailers(fields, Direction.Received);

        if (session.Options.IsTolerant && problem is not null)
        {
            fields = ResponseMending.Mend(fields);
            problem = MessageRules.CheckTrailers(fields, Direction.Received);
        }

        if ((problem ?? stream.Inbound.OnContent(length: 0, isLast: true)) is { } malformed)
        {
            return Fault.Malformed(malformed);
        }

        stream.OnTrailers(fields);
        End(stream);
        return null;
    }

    private void OnRequest(in FieldBlock block)
    {
        if (session.Options.Role != Role.Server || Streams.IsLocal(block.StreamId))
        {
            throw Violation($"HEADERS on the idle stream {block.StreamId}");
        }

        var hasRoom = Streams.ActiveRemote < session.Local.Enforced.MaxConcurrentStreams;

        if (Offer(block.StreamId, block, associated: null, hasRoom, out var contentLength) is not { } stream)
        {
            return;
        }

        session.Admit(stream, block.StreamId, StreamState.Open);
        stream.Inbound.OnRequest(contentLength);

        if (DeliverHead(stream, status: 0, block) is { } fault)
        {
            session.Reject(stream, fault);
        }
    }

    // RFC 9113 §6.6 and §8.4
    private void OnPromise(in FieldBlock block)
    {
        if (session.Options.Role != Role.Client || !session.Local.Enforced.EnablePush)
        {
            throw Violation("PUSH_PROMISE while push is off");
        }

        var associated = Streams.Find(block.StreamId);
        var isAssociationValid = Streams.IsLocal(block.StreamId) && !Streams.IsIdle(block.StreamId);

        if (!isAssociationValid || associated is { CanReceive: false } || !Streams.IsIdle(block.PromisedStreamId))
        {
            throw Violation($"a promise of stream {block.PromisedStreamId} on stream {block.StreamId}");
        }

        var isWanted = associated is not null
            && session.Local.Latest.EnablePush
            && Streams.Reserved + Streams.ActiveRemote < session.Options.Limits.MaxPushes;

        if (Offer(block.PromisedStreamId, block, associated, isWanted, out _) is { } stream)
        {
            session.Admit(stream, block.PromisedStreamId, StreamState.ReservedRemote);
            stream.Inbound.ExpectResponseTo(block.Fields);
        }
    }

    /// <summary>Returns the owner's stream for a request that the peer sent or promised, or null after turning it away.</summary>
    private SessionStream? Offer(int id, in FieldBlock block, SessionStream? associated, bool hasRoom, out long contentLength)
    {
        Streams.LastRemoteId = id;
        var isValid = MessageRules.CheckRequest(block.Fields, Direction.Received, out contentLength) is null
            && block.Excess is null
            && (block.PromisedStreamId == 0 || IsPushable(block.Fields, contentLength));

        if (isValid && hasRoom && _acceptsStreams && events.OnStreamOffered(id, block.Fields, associated) is { } stream)
        {
            LastAcceptedStreamId = id;
            return stream;
        }

        session.CountReply();
        session.Writer.WriteRstStream(id, isValid ? Http2ErrorCode.RefusedStream : Http2ErrorCode.ProtocolError);
        return null;
    }

    private static bool IsPushable(FieldList request, long contentLength) =>
        request.TryGet(":method"u8, out var method)
        && (method.SequenceEqual("GET"u8) || method.SequenceEqual("HEAD"u8))
        && contentLength <= 0;

    private static Http2Exception Violation(string what) => Fault.Violation(Http2ErrorCode.ProtocolError, what).ToException();
}
