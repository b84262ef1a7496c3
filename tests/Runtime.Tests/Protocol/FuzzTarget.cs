using Plait.Buffers;
using Plait.Protocol;
using static Plait.Tests.Frames;

namespace Plait.Tests;

/// <summary>What must hold for any bytes. The first byte of an input picks the reader that gets the rest.</summary>
internal static class FuzzTarget
{
    /// <summary>Every frame type, padding, CONTINUATION and the dynamic table, for a client that has opened streams 1, 3 and 5.</summary>
    public static readonly byte[] ServerScript =
    [
        .. Settings((MaxConcurrentStreams, 10), (0x99, 1)),
        .. SettingsAck(),
        .. Headers(1, ":status: 103"),
        .. PushPromise(1, 2, ":method: GET", ":scheme: https", ":authority: a.test", ":path: /pushed"),
        .. Raw(HeadersType, Padded, 1, [2, 0x88, 0, 0]),
        .. Raw(ContinuationType, EndHeaders, 1, Indexing("etag: x")),
        .. Raw(2, 0, 9, 0, 0, 0, 1, 15),
        .. Raw(DataType, Padded, 1, [3, .. "hello"u8, 0, 0, 0]),
        .. Ping(7),
        .. Raw(0xEE, 0xFF, 1, 1, 2, 3),
        .. WindowUpdate(0, 100),
        .. Raw(HeadersType, EndHeaders | EndStream, 1, 0x80 | 62),
        .. Ok(2, "pushed"),
        .. RstStream(3, Http2ErrorCode.InternalError),
        .. GoAway(3),
    ];

    public static IReadOnlyList<byte[]> Seeds { get; } =
    [
        [0, .. ServerScript],
        [1, .. Settings(), .. Headers(1, ":method: POST", ":scheme: https", ":authority: a:1", ":path: /", "content-length: 1"), .. Data(1, "x"), .. LastHeaders(1, "a: b")],
        [2, 0x3F, 0x45, 0x82, .. Indexing("name: value"), 0x80 | 62, .. Convert.FromHexString("418cf1e3c2e5f23a6ba0ab90f4ff"), 0x1F, 0x08, 0x00],
    ];

    /// <summary>Throws only if something is wrong with the engine.</summary>
    public static void Run(byte[] input)
    {
        if (input.Length == 0)
        {
            return;
        }

        if (input[0] % 3 == 2)
        {
            CheckHpack(input[1..]);
            return;
        }

        var role = input[0] % 3 == 0 ? Role.Client : Role.Server;
        var whole = Play(role, [input[1..]]);
        Require(whole == Play(role, input[1..].Chunk(7)), "The chunking changed the outcome.");
    }

    private static void CheckHpack(byte[] block)
    {
        var fields = new FieldList();

        try
        {
            new HpackDecoder().Decode(block, fields, maxListSize: 65_536);
        }
        catch (Http2Exception)
        {
            return;
        }

        var encoded = new ByteBuffer();
        var again = new FieldList();
        new HpackEncoder().Encode(fields, encoded);
        new HpackDecoder().Decode(encoded.Span, again, maxListSize: 65_536);
        Require(RecordedSession.Describe(fields) == RecordedSession.Describe(again), "The fields did not survive a round trip.");
    }

    private static string Play(Role role, IEnumerable<byte[]> chunks)
    {
        // Small limits, so that small inputs reach them.
        var side = new RecordedSession(new SessionOptions(role)
        {
            Settings = new() { EnablePush = role == Role.Client, InitialWindowSize = 40, MaxHeaderListSize = 400, MaxConcurrentStreams = 2 },
            Limits = new() { MaxContinuationFrames = 3, MaxEmptyFrames = 3, MaxInformationalResponses = 2, MaxPushes = 3, MaxQueuedReplies = 20 },
            IsTolerant = role == Role.Client,
        });

        if (role == Role.Client)
        {
            side.Open();
            side.Open("HEAD");
            side.Open("POST", endStream: false);
        }

        side.Receive(role == Role.Server ? Session.ClientPreface : []);
        side.TakeOutput();

        try
        {
            foreach (var chunk in chunks)
            {
                side.Receive(chunk);
            }
        }
        catch (Http2Exception error)
        {
            side.Events.Add(error.Message);
            side.Session.CloseAll(error.Fault);
        }

        var output = side.TakeOutput();
        var streams = side.Session.Streams;
        Require(streams.ActiveLocal >= 0 && streams.ActiveRemote >= 0 && streams.Reserved >= 0, "The count of streams is off.");

        for (ReadOnlySpan<byte> rest = output; !rest.IsEmpty;)
        {
            Require(FrameReader.TryRead(rest, 16_384, out var frame) && frame.StreamError is null, "The output is not valid frames.");
            rest = rest[frame.Size..];
        }

        return string.Join('\n', side.Events) + Convert.ToHexString(output);
    }

    private static void Require(bool condition, string problem)
    {
        if (!condition)
        {
            throw new InvalidOperationException(problem);
        }
    }
}
