namespace Plait.Protocol;

/// <summary>Cuts frames out of bytes, and applies the rules of RFC 9113 §6 that need no connection state.</summary>
internal static class FrameReader
{
    private const int PrioritySize = 5;

    /// <summary>Returns false while <paramref name="input"/> holds less than a whole frame.</summary>
    /// <exception cref="Http2Exception">A connection error.</exception>
    public static bool TryRead(ReadOnlySpan<byte> input, int maxFrameSize, out Frame frame)
    {
        frame = default;

        if (input.Length < FrameHeader.Size)
        {
            return false;
        }

        var header = FrameHeader.Read(input);

        if (header.Length > maxFrameSize)
        {
            throw WrongSize(header);
        }

        if (input.Length < FrameHeader.Size + header.Length)
        {
            return false;
        }

        CheckStreamId(header);
        frame = Parse(header, input.Slice(FrameHeader.Size, header.Length));
        return true;
    }

    private static void CheckStreamId(FrameHeader header)
    {
        var isValid = header.Type switch
        {
            FrameType.Data or FrameType.Headers or FrameType.Priority => header.StreamId != 0,
            FrameType.RstStream or FrameType.PushPromise or FrameType.Continuation => header.StreamId != 0,
            FrameType.Settings or FrameType.Ping or FrameType.GoAway or FrameType.PriorityUpdate => header.StreamId == 0,
            _ => true,
        };

        if (!isValid)
        {
            throw Violation($"a {header.Type} frame on stream {header.StreamId}");
        }
    }

    private static Frame Parse(FrameHeader header, ReadOnlySpan<byte> payload) => header.Type switch
    {
        FrameType.Data => Padded(header, payload, fixedSize: 0),
        FrameType.Headers => Padded(header, payload, header.Has(FrameFlags.Priority) ? PrioritySize : 0),
        FrameType.Priority => Priority(header, payload),
        FrameType.RstStream => Fixed(header, payload, size: 4),
        FrameType.Settings => Settings(header, payload),
        FrameType.PushPromise => PushPromise(header, payload),
        FrameType.Ping => Fixed(header, payload, size: 8),
        FrameType.GoAway => Split(header, payload, fixedSize: 8),
        FrameType.WindowUpdate => WindowUpdate(header, payload),
        FrameType.PriorityUpdate => Split(header, payload, fixedSize: 4),
        _ => new Frame(header, [], payload),
    };

    private static Frame Fixed(FrameHeader header, ReadOnlySpan<byte> payload, int size) =>
        payload.Length == size ? new Frame(header, payload, []) : throw WrongSize(header);

    private static Frame Split(FrameHeader header, ReadOnlySpan<byte> payload, int fixedSize) =>
        payload.Length >= fixedSize ? new Frame(header, payload[..fixedSize], payload[fixedSize..]) : throw WrongSize(header);

    private static Frame Padded(FrameHeader header, ReadOnlySpan<byte> payload, int fixedSize)
    {
        if (!header.Has(FrameFlags.Padded))
        {
            return Split(header, payload, fixedSize);
        }

        if (payload.Length < 1 + fixedSize)
        {
            throw WrongSize(header);
        }

        var padLength = payload[0];

        if (padLength > payload.Length - 1 - fixedSize)
        {
            throw Violation($"a {header.Type} frame with more padding than payload");
        }

        return Split(header, payload[1..^padLength], fixedSize);
    }

    private static Frame Priority(FrameHeader header, ReadOnlySpan<byte> payload) => new(header, payload, [])
    {
        StreamError = payload.Length == PrioritySize ? null : WrongSize(header).Fault,
    };

    private static Frame Settings(FrameHeader header, ReadOnlySpan<byte> payload)
    {
        var isValid = header.Has(FrameFlags.Ack) ? payload.IsEmpty : payload.Length % Setting.Size == 0;
        return isValid ? new Frame(header, [], payload) : throw WrongSize(header);
    }

    private static Frame PushPromise(FrameHeader header, ReadOnlySpan<byte> payload)
    {
        var frame = Padded(header, payload, fixedSize: 4);

        if (frame.PromisedStreamId == 0 || int.IsOddInteger(frame.PromisedStreamId))
        {
            throw Violation($"a promise of stream {frame.PromisedStreamId}, which a server cannot open");
        }

        return frame;
    }

    private static Frame WindowUpdate(FrameHeader header, ReadOnlySpan<byte> payload)
    {
        var frame = Fixed(header, payload, size: 4);

        if (frame.WindowIncrement > 0)
        {
            return frame;
        }

        var violation = Violation("a window increment of 0");
        return header.StreamId == 0 ? throw violation : frame with { StreamError = violation.Fault };
    }

    private static Http2Exception WrongSize(FrameHeader header) =>
        Fault.Violation(Http2ErrorCode.FrameSizeError, $"a {header.Type} frame of {header.Length} bytes").ToException();

    private static Http2Exception Violation(string what) => Fault.Violation(Http2ErrorCode.ProtocolError, what).ToException();
}
