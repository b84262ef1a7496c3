using System.Buffers.Binary;

namespace Plait.Protocol;

/// <summary>A view of one frame in the buffer it was read from. Each accessor applies to the frame types it names.</summary>
internal readonly ref struct Frame(FrameHeader header, ReadOnlySpan<byte> fixedPart, ReadOnlySpan<byte> content)
{
    private readonly ReadOnlySpan<byte> _fixedPart = fixedPart;

    public FrameHeader Header { get; } = header;

    /// <summary>The part of variable length, without padding: data, a field block fragment, settings or debug data.</summary>
    public ReadOnlySpan<byte> Content { get; } = content;

    /// <summary>Set when the frame is invalid in a way that harms only its stream (RFC 9113 §5.4.2).</summary>
    public Fault? StreamError { get; init; }

    public FrameType Type => Header.Type;

    public int StreamId => Header.StreamId;

    /// <summary>The octets on the wire, header included.</summary>
    public int Size => FrameHeader.Size + Header.Length;

    /// <summary>RST_STREAM and GOAWAY.</summary>
    public Http2ErrorCode ErrorCode => (Http2ErrorCode)BinaryPrimitives.ReadUInt32BigEndian(_fixedPart[^4..]);

    /// <summary>GOAWAY.</summary>
    public int LastStreamId => FrameHeader.ReadUInt31(_fixedPart);

    /// <summary>PUSH_PROMISE.</summary>
    public int PromisedStreamId => FrameHeader.ReadUInt31(_fixedPart);

    /// <summary>WINDOW_UPDATE.</summary>
    public int WindowIncrement => FrameHeader.ReadUInt31(_fixedPart);

    /// <summary>PING.</summary>
    public ulong OpaqueData => BinaryPrimitives.ReadUInt64BigEndian(_fixedPart);

    /// <summary>PRIORITY, and HEADERS with the PRIORITY flag: the deprecated signal of RFC 9113 §5.3.2.</summary>
    public (int StreamId, bool IsExclusive, int Weight) Dependency =>
        (FrameHeader.ReadUInt31(_fixedPart), _fixedPart[0] >= 0x80, _fixedPart[4] + 1);
}
