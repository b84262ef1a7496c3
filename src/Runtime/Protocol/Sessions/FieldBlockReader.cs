using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>A decoded HEADERS or PUSH_PROMISE frame with its CONTINUATION frames.</summary>
/// <param name="StreamId">The stream that carried it.</param>
/// <param name="PromisedStreamId">0 for HEADERS.</param>
/// <param name="EndStream">Whether it ends the stream.</param>
/// <param name="Fields">Valid until the next block.</param>
/// <param name="Excess">Set when the list is over the limit, and <paramref name="Fields"/> therefore incomplete.</param>
internal readonly record struct FieldBlock(int StreamId, int PromisedStreamId, bool EndStream, FieldList Fields, Fault? Excess);

/// <summary>Joins and decodes field blocks (RFC 9113 §4.3). Even one for a closed stream changes the HPACK state.</summary>
internal sealed class FieldBlockReader(Session session)
{
    /// <summary>No Huffman code is longer than four octets, so a block this many times the limit cannot be within it.</summary>
    private const int MaxExpansion = 4;

    private readonly HpackDecoder _decoder = new();
    private readonly ByteBuffer _fragments = new();
    private readonly FieldList _fields = new();

    private FrameHeader _first;
    private int _promisedStreamId;
    private int _continuations;

    public bool IsInsideBlock { get; private set; }

    /// <summary>Takes the next frame, and returns true if that ended the block.</summary>
    public bool TryComplete(in Frame frame, out FieldBlock block)
    {
        if (IsInsideBlock)
        {
            Continue(frame);
        }
        else
        {
            Begin(frame);
        }

        IsInsideBlock = !frame.Header.Has(FrameFlags.EndHeaders);

        if (IsInsideBlock || _continuations > 0)
        {
            Keep(frame.Content);
        }

        block = IsInsideBlock ? default : Decode(_continuations > 0 ? _fragments.Span : frame.Content);
        return !IsInsideBlock;
    }

    private void Begin(in Frame frame)
    {
        if (frame.Type == FrameType.Continuation)
        {
            throw Fault.Violation(Http2ErrorCode.ProtocolError, "a CONTINUATION frame outside a field block").ToException();
        }

        _first = frame.Header;
        _promisedStreamId = frame.Type == FrameType.PushPromise ? frame.PromisedStreamId : 0;
        _continuations = 0;
    }

    private void Continue(in Frame frame)
    {
        if (frame.Type != FrameType.Continuation || frame.StreamId != _first.StreamId)
        {
            var what = $"a {frame.Type} frame on stream {frame.StreamId} inside the field block of stream {_first.StreamId}";
            throw Fault.Violation(Http2ErrorCode.ProtocolError, what).ToException();
        }

        var limit = session.Options.Limits.MaxContinuationFrames;

        if (++_continuations > limit)
        {
            throw Fault.Limit("CONTINUATION frames", limit, "Http2Limits.MaxContinuationFrames").ToException();
        }
    }

    private void Keep(ReadOnlySpan<byte> fragment)
    {
        if ((long)_fragments.Length + fragment.Length > (long)MaxExpansion * session.Local.Enforced.MaxHeaderListSize)
        {
            throw ListTooLarge().ToException();
        }

        _fragments.Write(fragment);
    }

    private FieldBlock Decode(ReadOnlySpan<byte> encoded)
    {
        _decoder.MaxTableSize = session.Local.Enforced.HeaderTableSize;
        var isWithinLimit = _decoder.Decode(encoded, _fields, session.Local.Enforced.MaxHeaderListSize);
        _fragments.Reset();

        var isPromise = _promisedStreamId != 0;
        session.Options.Observer?.OnFields(Direction.Received, isPromise ? _promisedStreamId : _first.StreamId, _fields);

        var endStream = !isPromise && _first.Has(FrameFlags.EndStream);
        return new FieldBlock(_first.StreamId, _promisedStreamId, endStream, _fields, isWithinLimit ? null : ListTooLarge());
    }

    private Fault ListTooLarge() =>
        Fault.Limit("bytes in a header list", session.Local.Enforced.MaxHeaderListSize, "Http2Settings.MaxHeaderListSize");
}
