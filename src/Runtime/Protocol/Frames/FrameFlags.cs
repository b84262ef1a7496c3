namespace Plait.Protocol;

/// <summary>A flag means something only on the frame types that define it (RFC 9113 §4.1).</summary>
[Flags]
internal enum FrameFlags : byte
{
    None = 0,
    EndStream = 0x1,
    Ack = EndStream,
    EndHeaders = 0x4,
    Padded = 0x8,
    Priority = 0x20,
}
