using System.Text;

namespace Plait.Tests;

/// <summary>
/// Frames spelt out from RFC 9113, right or wrong as a test wants them. They share no code with the engine, so that
/// a mistake in it cannot be mirrored here.
/// </summary>
internal static class Frames
{
    public const byte DataType = 0;
    public const byte HeadersType = 1;
    public const byte RstStreamType = 3;
    public const byte SettingsType = 4;
    public const byte PingType = 6;
    public const byte GoAwayType = 7;
    public const byte WindowUpdateType = 8;
    public const byte ContinuationType = 9;

    public const byte EndStream = 0x1;
    public const byte Ack = 0x1;
    public const byte EndHeaders = 0x4;
    public const byte Padded = 0x8;

    public const int HeaderTableSize = 1;
    public const int EnablePush = 2;
    public const int MaxConcurrentStreams = 3;
    public const int InitialWindowSize = 4;
    public const int MaxFrameSize = 5;
    public const int MaxHeaderListSize = 6;
    public const int EnableConnectProtocol = 8;

    public static byte[] Raw(int type, int flags, int streamId, params byte[] payload) =>
        [.. Word(payload.Length)[1..], (byte)type, (byte)flags, .. Word(streamId), .. payload];

    public static byte[] Word(long value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    public static byte[] Settings(params (int Id, long Value)[] settings) =>
        Raw(SettingsType, 0, 0, [.. settings.SelectMany(setting => Word(setting.Id)[2..].Concat(Word(setting.Value)))]);

    public static byte[] SettingsAck() => Raw(SettingsType, Ack, 0);

    /// <param name="streamId">The stream.</param>
    /// <param name="lines">Each is "name: value".</param>
    public static byte[] Headers(int streamId, params string[] lines) => Raw(HeadersType, EndHeaders, streamId, Block(lines));

    public static byte[] LastHeaders(int streamId, params string[] lines) => Raw(HeadersType, EndHeaders | EndStream, streamId, Block(lines));

    public static byte[] Data(int streamId, string text) => Raw(DataType, 0, streamId, Encoding.UTF8.GetBytes(text));

    public static byte[] LastData(int streamId, string text = "") => Raw(DataType, EndStream, streamId, Encoding.UTF8.GetBytes(text));

    public static byte[] Ok(int streamId, string body = "ok") => [.. Headers(streamId, ":status: 200"), .. LastData(streamId, body)];

    public static byte[] RstStream(int streamId, Http2ErrorCode code) => Raw(RstStreamType, 0, streamId, Word((long)code));

    public static byte[] PushPromise(int streamId, int promisedId, params string[] lines) =>
        Raw(5, EndHeaders, streamId, [.. Word(promisedId), .. Block(lines)]);

    public static byte[] Ping(long opaqueData = 0) => Raw(PingType, 0, 0, [.. Word(opaqueData >> 32), .. Word(opaqueData)]);

    public static byte[] PingAck(SentFrame ping) => Raw(PingType, Ack, 0, ping.Payload);

    public static byte[] GoAway(int lastStreamId, Http2ErrorCode code = Http2ErrorCode.NoError, string debugText = "") =>
        Raw(GoAwayType, 0, 0, [.. Word(lastStreamId), .. Word((long)code), .. Encoding.UTF8.GetBytes(debugText)]);

    public static byte[] WindowUpdate(int streamId, int increment) => Raw(WindowUpdateType, 0, streamId, Word(increment));

    public static byte[] Repeat(byte[] frame, int times) => [.. Enumerable.Repeat(frame, times).SelectMany(bytes => bytes)];

    /// <summary>Literals that are not indexed (RFC 7541 §6.2.2).</summary>
    public static byte[] Block(params string[] lines) => [.. lines.SelectMany(line => Literal(0x00, line))];

    /// <summary>A literal that enters the dynamic table (RFC 7541 §6.2.1).</summary>
    public static byte[] Indexing(string line) => Literal(0x40, line);

    private static byte[] Literal(byte pattern, string line)
    {
        var separator = line.IndexOf(": ", StringComparison.Ordinal);
        return [pattern, .. Text(line[..separator]), .. Text(line[(separator + 2)..])];
    }

    private static List<byte> Text(string text)
    {
        var encoded = new List<byte> { (byte)Math.Min(text.Length, 127) };

        for (var rest = text.Length - 127; rest >= 0; rest = rest < 128 ? -1 : rest / 128)
        {
            encoded.Add((byte)(rest < 128 ? rest : (rest % 128) + 128));
        }

        encoded.AddRange(Encoding.Latin1.GetBytes(text));
        return encoded;
    }
}
