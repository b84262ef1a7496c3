using CsCheck;
using Plait.Protocol;
using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class SessionTests
{
    private static readonly byte[] ServerScript = FuzzTarget.ServerScript;

    [Fact]
    public void A_script_of_every_frame_type_gives_its_events()
    {
        string[] expected =
        [
            "settings", "settings acknowledged", "1 informational 103", "2 offered /pushed", "1 head :status=200 etag=x",
            "1 data hello", "extension 238", "1 trailers etag=x", "1 end", "1 closed",
            "2 head :status=200", "2 data pushed", "2 end", "2 closed",
            "3 closed StreamReset InternalError", "goaway 3 NoError", "5 closed Refused NoError",
        ];

        Assert.Equal(expected, Play([ServerScript]).Events);
    }

    [Fact]
    public void Any_chunking_gives_the_same_events_and_output()
    {
        var whole = Play([ServerScript]);
        var output = whole.TakeOutput();

        Seeded.Check(Gen.Int[0, ServerScript.Length].List[0, 60], cuts =>
        {
            int[] edges = [0, .. cuts.Order(), ServerScript.Length];
            var chunked = Play(edges.Zip(edges.Skip(1), (start, end) => ServerScript[start..end]));

            Assert.Equal(whole.Events, chunked.Events);
            Assert.Equal(output, chunked.TakeOutput());
        });
    }

    [Fact]
    public void Mutated_input_gives_only_our_own_exceptions()
    {
        var failures = 0;

        Seeded.Check(
            Gen.Select(Gen.Int[0, ServerScript.Length - 1], Gen.Byte).List[1, 4],
            mutations =>
            {
                var mutated = ServerScript.ToArray();
                mutations.ForEach(mutation => mutated[mutation.Item1] = mutation.Item2);

                var error = Record.Exception(() => Play([mutated]));
                Assert.True(error is null or Http2Exception { ErrorCode: not null }, error?.ToString());
                failures += error is null ? 0 : 1;
            },
            count: 20_000);

        Assert.InRange(failures, 1000, 19_000);
    }

    [Fact]
    public void The_fuzzers_target_holds_for_mutations_of_its_seeds() => Seeded.Check(
        Gen.Select(Gen.Int[0, FuzzTarget.Seeds.Count - 1], Gen.Select(Gen.Int[1, 10_000], Gen.Byte).List[0, 3]),
        test =>
        {
            var input = FuzzTarget.Seeds[test.Item1].ToArray();
            test.Item2.ForEach(mutation => input[mutation.Item1 % input.Length] = mutation.Item2);
            FuzzTarget.Run(input);
        },
        count: 5000);

    [Fact]
    public void A_client_and_a_server_session_hold_a_whole_conversation()
    {
        var (client, server) = Connect();
        var request = client.Open("POST", endStream: false);
        client.Session.SendData(request, "question"u8, endStream: false);
        client.Session.SendFields(request, RecordedSession.Fields("digest: d"), endStream: true);
        client.ExchangeWith(server);

        var pushed = server.CreateStream();
        server.Session.PromiseStream(server.Offered[0], pushed, RecordedSession.Fields(":method: GET", ":scheme: https", ":path: /more"));
        server.Session.SendFields(server.Offered[0], RecordedSession.Fields(":status: 200"), endStream: false);
        server.Session.SendData(server.Offered[0], "answer"u8, endStream: true);
        server.Session.SendFields(pushed, RecordedSession.Fields(":status: 204"), endStream: true);
        client.ExchangeWith(server);

        Assert.Equal(
            ["1 offered /", "1 head :method=POST :scheme=https :authority=a.test :path=/", "1 data question", "1 trailers digest=d", "1 end", "1 closed", "2 closed"],
            server.Events);
        Assert.Equal(["2 offered /more", "1 head :status=200", "1 data answer", "1 end", "1 closed", "2 head :status=204", "2 end", "2 closed"], client.Events);
        Assert.Equal((0, 0), (client.Session.Streams.Count, server.Session.Streams.Count));
    }

    [Fact]
    public void Content_of_any_size_gets_through_windows_of_any_size_with_any_padding()
    {
        Seeded.Check(
            Gen.Select(Gen.Int[1, 40_000], Gen.Int[0, 100_000], Gen.Int[0, 256]),
            test =>
            {
                var (window, length, padding) = test;
                var (client, server) = Connect(new Http2Settings { InitialWindowSize = window }, padding);
                var stream = client.Open("POST", endStream: false);

                for (var rest = new byte[Math.Min(length, window * 50)].AsMemory(); stream.CanSend; client.ExchangeWith(server))
                {
                    var sent = client.Session.SendData(stream, rest.Span, endStream: true);
                    Assert.True(sent > 0 || !stream.CanSend, "The sender is stalled.");
                    rest = rest[sent..];
                }

                Assert.Equal(Math.Min(length, window * 50), server.Events.Where(line => line.StartsWith("1 data ", StringComparison.Ordinal)).Sum(line => line.Length - 7));
                Assert.Equal("1 end", server.Events[^1]);
            },
            count: 100);
    }

    [Fact]
    public void A_server_refuses_a_stream_over_its_limit_and_keeps_its_table_right()
    {
        var server = new RecordedSession(new SessionOptions(Role.Server) { Settings = new() { MaxConcurrentStreams = 1 } });
        var request = Block(":method: GET", ":scheme: https", ":path: /");
        server.Receive([.. Session.ClientPreface, .. Settings(), .. Raw(HeadersType, EndHeaders, 1, request)]);
        server.TakeOutput();

        server.Receive(Raw(HeadersType, EndHeaders, 3, [.. request, .. Indexing("a: b")]));
        Assert.Equal(RstStream(3, Http2ErrorCode.RefusedStream), server.TakeOutput());

        server.Receive([.. RstStream(1, Http2ErrorCode.Cancel), .. Raw(HeadersType, EndHeaders, 5, [.. request, 0x80 | 62])]);
        Assert.Equal("5 head :method=GET :scheme=https :path=/ a=b", server.Events[^1]);
    }

    [Fact]
    public void A_server_turns_away_what_is_no_client_preface_at_its_first_wrong_byte()
    {
        var server = new RecordedSession(new SessionOptions(Role.Server));

        Assert.Equal(Http2ErrorKind.Http2Unavailable, Assert.Throws<Http2Exception>(() => server.Receive("G"u8)).Kind);
    }

    private static RecordedSession Play(IEnumerable<byte[]> chunks)
    {
        var client = new RecordedSession(new SessionOptions(Role.Client) { Settings = new() { EnablePush = true } });
        client.Open();
        client.Open();
        client.Open();

        foreach (var chunk in chunks)
        {
            client.Receive(chunk);
        }

        return client;
    }

    private static (RecordedSession Client, RecordedSession Server) Connect(Http2Settings? serverSettings = null, int padding = 0)
    {
        var client = new RecordedSession(new SessionOptions(Role.Client) { Settings = new() { EnablePush = true }, PaddingBlock = padding });
        var server = new RecordedSession(new SessionOptions(Role.Server) { Settings = serverSettings ?? new(), ConnectionWindow = 65_535 });

        client.ExchangeWith(server);
        client.Events.Clear();
        server.Events.Clear();
        return (client, server);
    }
}
