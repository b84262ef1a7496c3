using System.Buffers.Binary;

namespace Plait.Protocol;

/// <summary>The nine octets that start every frame (RFC 9113 §4.1).</summary>
internal readonly record struct FrameHeader(int Length, FrameType Type, FrameFlags Flags, int StreamId)
{
    public const int Size = 9;

    public static FrameHeader Read(ReadOnlySpan<byte> source) => new(
        Length: (int)(BinaryPrimitives.ReadUInt32BigEndian(source) >> 8),
        Type: (FrameType)source[3],
        Flags: (FrameFlags)source[4],
        StreamId: ReadUInt31(source[5..]));

    /// <summary>Reads a stream id or window increment, whose reserved top bit a receiver ignores.</summary>
    public static int ReadUInt31(ReadOnlySpan<byte> source) => BinaryPrimitives.ReadInt32BigEndian(source) & int.MaxValue;

    public bool Has(FrameFlags flag) => (Flags & flag) != 0;

    public void Write(Span<byte> destination)
    {
        BinaryPrimitives.WriteUInt32BigEndian(destination, ((uint)Length << 8) | (byte)Type);
        destination[4] = (byte)Flags;
        BinaryPrimitives.WriteInt32BigEndian(destination[5..], StreamId);
    }
}
