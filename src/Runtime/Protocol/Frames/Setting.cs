using System.Buffers.Binary;

namespace Plait.Protocol;

/// <summary>RFC 9113 §6.5.2, with the additions of RFC 8441 §3 and RFC 9218 §2.1.</summary>
internal enum SettingId : ushort
{
    HeaderTableSize = 0x1,
    EnablePush = 0x2,
    MaxConcurrentStreams = 0x3,
    InitialWindowSize = 0x4,
    MaxFrameSize = 0x5,
    MaxHeaderListSize = 0x6,
    EnableConnectProtocol = 0x8,
    NoRfc7540Priorities = 0x9,
}

/// <summary>One entry of a SETTINGS frame (RFC 9113 §6.5.1).</summary>
internal readonly record struct Setting(SettingId Id, uint Value)
{
    public const int Size = 6;

    public static Setting Read(ReadOnlySpan<byte> source) =>
        new((SettingId)BinaryPrimitives.ReadUInt16BigEndian(source), BinaryPrimitives.ReadUInt32BigEndian(source[2..]));

    public void Write(Span<byte> destination)
    {
        BinaryPrimitives.WriteUInt16BigEndian(destination, (ushort)Id);
        BinaryPrimitives.WriteUInt32BigEndian(destination[2..], Value);
    }
}
