using System.Text;
using System.Text.Json;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Tests;

public sealed class FrameTests
{
    private const int MaxFrameSize = 16_384;

    [Fact]
    public void Every_valid_outside_case_gives_its_frame()
    {
        var cases = ReadCases().Where(test => test.GetProperty("frame").ValueKind != JsonValueKind.Null).ToList();
        Assert.Equal(12, cases.Count);

        foreach (var test in cases)
        {
            var wire = Convert.FromHexString(test.GetProperty("wire").GetString()!);
            var expected = test.GetProperty("frame");

            Assert.False(FrameReader.TryRead(wire.AsSpan(..^1), MaxFrameSize, out _));
            Assert.True(FrameReader.TryRead(wire, MaxFrameSize, out var frame));
            Assert.Null(frame.StreamError);

            var header = new FrameHeader(
                expected.GetProperty("length").GetInt32(),
                (FrameType)expected.GetProperty("type").GetByte(),
                (FrameFlags)expected.GetProperty("flags").GetByte(),
                expected.GetProperty("stream_identifier").GetInt32());

            Assert.Equal(header, frame.Header);

            // Padding is dropped on reading, which the other members show.
            foreach (var member in expected.GetProperty("frame_payload").EnumerateObject())
            {
                if (member.Value.ValueKind != JsonValueKind.Null && !member.Name.StartsWith("padding", StringComparison.Ordinal))
                {
                    Assert.Equal(JsonSerializer.Serialize(member.Value), JsonSerializer.Serialize(Read(frame, member.Name)));
                }
            }
        }
    }

    [Fact]
    public void Every_invalid_outside_case_gives_its_error()
    {
        var cases = ReadCases().Where(test => test.GetProperty("error").ValueKind != JsonValueKind.Null).ToList();
        Assert.Equal(22, cases.Count);

        foreach (var test in cases)
        {
            var allowed = test.GetProperty("error").EnumerateArray().Select(code => (Http2ErrorCode?)code.GetInt32());
            Assert.Contains(ErrorOf(Convert.FromHexString(test.GetProperty("wire").GetString()!)), allowed);
        }
    }

    [Fact]
    public void The_writer_spells_each_frame_as_the_RFC_does()
    {
        Assert.Equal(Frames.LastData(1, "hi"), Write(writer => writer.WriteData(1, "hi"u8, endStream: true)));
        Assert.Equal(Frames.Raw(0, Frames.Padded, 1, 2, 7, 0, 0), Write(writer => writer.WriteData(1, [7], endStream: false, padding: 3)));
        Assert.Equal(Frames.RstStream(3, Http2ErrorCode.Cancel), Write(writer => writer.WriteRstStream(3, Http2ErrorCode.Cancel)));
        Assert.Equal(Frames.Settings((4, 99)), Write(writer => writer.WriteSettings([new(SettingId.InitialWindowSize, 99)])));
        Assert.Equal(Frames.SettingsAck(), Write(writer => writer.WriteSettingsAck()));
        Assert.Equal(Frames.Ping(5), Write(writer => writer.WritePing(5, isAck: false)));
        Assert.Equal(Frames.GoAway(7, Http2ErrorCode.InternalError, "why"), Write(writer => writer.WriteGoAway(7, Http2ErrorCode.InternalError, "why"u8)));
        Assert.Equal(Frames.WindowUpdate(1, 1000), Write(writer => writer.WriteWindowUpdate(1, 1000)));
        Assert.Equal(Frames.PushPromise(1, 2, "a: b"), Write(writer => writer.WritePushPromise(1, 2, Frames.Block("a: b"), MaxFrameSize)));
    }

    [Fact]
    public void A_long_field_block_goes_on_in_CONTINUATION_frames()
    {
        byte[] expected =
        [
            .. Frames.Raw(Frames.HeadersType, Frames.EndStream, 1, 1, 2),
            .. Frames.Raw(Frames.ContinuationType, 0, 1, 3, 4),
            .. Frames.Raw(Frames.ContinuationType, Frames.EndHeaders, 1, 5),
        ];

        Assert.Equal(expected, Write(writer => writer.WriteHeaders(1, [1, 2, 3, 4, 5], endStream: true, maxFrameSize: 2)));
    }

    private static IEnumerable<JsonElement> ReadCases() =>
        Directory.GetFiles(Prerequisites.Data("frames"), "*.json", SearchOption.AllDirectories).Select(path => JsonElement.Parse(File.ReadAllBytes(path)));

    private static object Read(Frame frame, string member) => member switch
    {
        "data" or "header_block_fragment" or "additional_debug_data" => Encoding.ASCII.GetString(frame.Content),
        "error_code" => (long)frame.ErrorCode,
        "last_stream_id" => frame.LastStreamId,
        "promised_stream_id" => frame.PromisedStreamId,
        "window_size_increment" => frame.WindowIncrement,
        "opaque_data" => Convert.FromHexString($"{frame.OpaqueData:x16}").AsText(),
        "stream_dependency" => frame.Dependency.StreamId,
        "exclusive" => frame.Dependency.IsExclusive,
        "weight" => frame.Dependency.Weight,
        "settings" => frame.Content.ToArray().Chunk(Setting.Size).Select(entry => Setting.Read(entry)).Select(entry => new[] { (uint)entry.Id, entry.Value }),
        _ => throw new InvalidOperationException($"The case has the unknown member {member}."),
    };

    private static Http2ErrorCode? ErrorOf(byte[] wire)
    {
        try
        {
            return FrameReader.TryRead(wire, MaxFrameSize, out var frame) ? frame.StreamError?.Code : null;
        }
        catch (Http2Exception error)
        {
            return error.ErrorCode;
        }
    }

    private static byte[] Write(Action<FrameWriter> write)
    {
        var output = new ByteBuffer();
        write(new FrameWriter(output));
        return output.Span.ToArray();
    }
}
