using System.Buffers.Binary;
using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>Appends frames to a buffer (RFC 9113 §6).</summary>
internal sealed class FrameWriter(ByteBuffer output, IFrameObserver? observer = null)
{
    /// <summary>Writes one DATA frame. <paramref name="padding"/> counts the Pad Length octet, so 0 is none.</summary>
    public void WriteData(int streamId, ReadOnlySpan<byte> data, bool endStream, int padding = 0) =>
        Write(FrameType.Data, endStream ? FrameFlags.EndStream : FrameFlags.None, streamId, [], data, padding);

    /// <summary>Writes HEADERS, and as many CONTINUATION frames as the block needs.</summary>
    public void WriteHeaders(int streamId, ReadOnlySpan<byte> block, bool endStream, int maxFrameSize, int padding = 0)
    {
        var flags = endStream ? FrameFlags.EndStream : FrameFlags.None;
        WriteFieldBlock(FrameType.Headers, flags, streamId, [], block, maxFrameSize, padding);
    }

    public void WritePushPromise(int streamId, int promisedStreamId, ReadOnlySpan<byte> block, int maxFrameSize)
    {
        Span<byte> promised = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(promised, promisedStreamId);
        WriteFieldBlock(FrameType.PushPromise, FrameFlags.None, streamId, promised, block, maxFrameSize, padding: 0);
    }

    public void WriteRstStream(int streamId, Http2ErrorCode code) => WriteWord(FrameType.RstStream, streamId, (uint)code, []);

    public void WriteWindowUpdate(int streamId, int increment) =>
        WriteWord(FrameType.WindowUpdate, streamId, (uint)increment, []);

    /// <summary>RFC 9218 §7.1.</summary>
    public void WritePriorityUpdate(int prioritizedStreamId, ReadOnlySpan<byte> priority) =>
        WriteWord(FrameType.PriorityUpdate, streamId: 0, (uint)prioritizedStreamId, priority);

    public void WriteSettings(IReadOnlyList<Setting> settings)
    {
        var payload = new byte[settings.Count * Setting.Size];

        for (var i = 0; i < settings.Count; i++)
        {
            settings[i].Write(payload.AsSpan(i * Setting.Size));
        }

        Write(FrameType.Settings, FrameFlags.None, streamId: 0, [], payload);
    }

    public void WriteSettingsAck() => Write(FrameType.Settings, FrameFlags.Ack, streamId: 0, [], []);

    public void WritePing(ulong opaqueData, bool isAck)
    {
        Span<byte> payload = stackalloc byte[8];
        BinaryPrimitives.WriteUInt64BigEndian(payload, opaqueData);
        Write(FrameType.Ping, isAck ? FrameFlags.Ack : FrameFlags.None, streamId: 0, payload, []);
    }

    public void WriteGoAway(int lastStreamId, Http2ErrorCode code, ReadOnlySpan<byte> debugData)
    {
        Span<byte> fixedPart = stackalloc byte[8];
        BinaryPrimitives.WriteInt32BigEndian(fixedPart, lastStreamId);
        BinaryPrimitives.WriteUInt32BigEndian(fixedPart[4..], (uint)code);
        Write(FrameType.GoAway, FrameFlags.None, streamId: 0, fixedPart, debugData);
    }

    private void WriteWord(FrameType type, int streamId, uint word, ReadOnlySpan<byte> content)
    {
        Span<byte> fixedPart = stackalloc byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(fixedPart, word);
        Write(type, FrameFlags.None, streamId, fixedPart, content);
    }

    private void WriteFieldBlock(
        FrameType type,
        FrameFlags flags,
        int streamId,
        ReadOnlySpan<byte> fixedPart,
        ReadOnlySpan<byte> block,
        int maxFrameSize,
        int padding)
    {
        var length = Math.Min(block.Length, maxFrameSize - fixedPart.Length - padding);
        Write(type, flags | EndHeadersIf(length == block.Length), streamId, fixedPart, block[..length], padding);
        block = block[length..];

        while (!block.IsEmpty)
        {
            length = Math.Min(block.Length, maxFrameSize);
            Write(FrameType.Continuation, EndHeadersIf(length == block.Length), streamId, [], block[..length]);
            block = block[length..];
        }

        static FrameFlags EndHeadersIf(bool isLast) => isLast ? FrameFlags.EndHeaders : FrameFlags.None;
    }

    private void Write(
        FrameType type,
        FrameFlags flags,
        int streamId,
        ReadOnlySpan<byte> fixedPart,
        ReadOnlySpan<byte> content,
        int padding = 0)
    {
        var length = fixedPart.Length + content.Length + padding;
        var header = new FrameHeader(length, type, padding > 0 ? flags | FrameFlags.Padded : flags, streamId);
        var destination = output.Append(FrameHeader.Size + length);
        header.Write(destination);

        var payload = destination[FrameHeader.Size..];

        if (padding > 0)
        {
            payload[0] = (byte)(padding - 1);
            payload = payload[1..];
            payload[^(padding - 1)..].Clear();
        }

        fixedPart.CopyTo(payload);
        content.CopyTo(payload[fixedPart.Length..]);
        observer?.OnFrame(Direction.Sent, new Frame(header, fixedPart, content));
    }
}
