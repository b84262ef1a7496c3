using System.Buffers.Binary;

namespace Plait.Tests;

/// <summary>A frame that the client sent. For HEADERS, the fields include those of its CONTINUATION frames.</summary>
internal sealed record SentFrame(byte Type, byte Flags, int StreamId, byte[] Payload)
{
    public IReadOnlyList<HeaderField> Fields { get; init; } = [];

    public int Continuations { get; init; }

    public bool EndsStream => Type is Frames.DataType or Frames.HeadersType && (Flags & Frames.EndStream) != 0;

    /// <summary>The payload without padding.</summary>
    public byte[] Content => (Flags & Frames.Padded) == 0 ? Payload : Payload[1..^Payload[0]];

    public Http2ErrorCode ErrorCode => (Http2ErrorCode)Word(Type == Frames.GoAwayType ? 4 : 0);

    public Dictionary<int, long> Settings =>
        Payload.Chunk(6).ToDictionary(entry => (entry[0] << 8) | entry[1], entry => (long)BinaryPrimitives.ReadUInt32BigEndian(entry.AsSpan(2)));

    public string? this[string name] => Fields.Where(field => field.Name == name).Select(field => field.Value).SingleOrDefault();

    public uint Word(int offset = 0) => BinaryPrimitives.ReadUInt32BigEndian(Payload.AsSpan(offset));
}
