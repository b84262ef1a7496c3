using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class FaultTests
{
    private static readonly byte[] Status200 = Headers(1, ":status: 200");

    private static readonly Dictionary<string, byte[][]> Malformed = new()
    {
        ["no status"] = [LastHeaders(1, "a: b")],
        ["an empty block"] = [LastHeaders(1)],
        ["two statuses"] = [LastHeaders(1, ":status: 200", ":status: 200")],
        ["a status after a field"] = [LastHeaders(1, "a: b", ":status: 200")],
        ["a status of two digits"] = [LastHeaders(1, ":status: 20")],
        ["a status of four digits"] = [LastHeaders(1, ":status: 2000")],
        ["a status below 100"] = [LastHeaders(1, ":status: 099")],
        ["a status with a sign"] = [LastHeaders(1, ":status: +20")],
        ["status 101"] = [Headers(1, ":status: 101")],
        ["a request's pseudo-header"] = [LastHeaders(1, ":status: 200", ":path: /")],
        ["an upper-case name"] = [LastHeaders(1, ":status: 200", "Name: v")],
        ["a blank in a name"] = [LastHeaders(1, ":status: 200", "a b: v")],
        ["an empty name"] = [LastHeaders(1, ":status: 200", ": v")],
        ["a line break in a value"] = [LastHeaders(1, ":status: 200", "a: b\r\nc")],
        ["NUL in a value"] = [LastHeaders(1, ":status: 200", "a: b\0")],
        ["a line break after a value"] = [LastHeaders(1, ":status: 200", "a: b \n")],
        ["a blank after the status"] = [LastHeaders(1, ":status: 200 ")],
        ["a connection field in upper case"] = [LastHeaders(1, ":status: 200", "Connection: close")],
        ["a line break in a connection field"] = [LastHeaders(1, ":status: 200", "keep-alive: a\r\nb: c")],
        ["transfer-encoding"] = [LastHeaders(1, ":status: 200", "transfer-encoding: chunked")],
        ["a length that is no number"] = [Headers(1, ":status: 200", "content-length: -1")],
        ["a length with a NUL"] = [Headers(1, ":status: 200", "content-length: 1\0")],
        ["a length that overflows"] = [Headers(1, ":status: 200", "content-length: 99999999999999999999")],
        ["two lengths"] = [Headers(1, ":status: 200", "content-length: 1", "content-length: 2")],
        ["two lengths in a list"] = [Headers(1, ":status: 200", "content-length: 1, 2")],
        ["a list of lengths with a gap"] = [Headers(1, ":status: 200", "content-length: 1,")],
        ["a short body under a list of lengths"] = [Headers(1, ":status: 200", "content-length: 5, 5"), LastData(1, "1234")],
        ["a length and no body"] = [LastHeaders(1, ":status: 200", "content-length: 1")],
        ["a short body"] = [Headers(1, ":status: 200", "content-length: 5"), LastData(1, "1234")],
        ["a short body before trailers"] = [Headers(1, ":status: 200", "content-length: 5"), Data(1, "1234"), LastHeaders(1, "a: b")],
        ["a long body"] = [Headers(1, ":status: 200", "content-length: 3"), Data(1, "1234")],
        ["DATA first"] = [LastData(1, "x")],
        ["DATA after 1xx"] = [Headers(1, ":status: 103"), LastData(1, "x")],
        ["an end with 1xx"] = [LastHeaders(1, ":status: 100")],
        ["trailers that do not end"] = [Status200, Headers(1, "a: b")],
        ["a status in trailers"] = [Status200, LastHeaders(1, ":status: 200")],
    };

    private static readonly Dictionary<string, (Http2ErrorCode Code, byte[] Frames)> ConnectionErrors = new()
    {
        ["DATA on an idle stream"] = (Http2ErrorCode.ProtocolError, Data(99, "x")),
        ["HEADERS on an idle stream"] = (Http2ErrorCode.ProtocolError, Headers(99, ":status: 200")),
        ["HEADERS that open a stream"] = (Http2ErrorCode.ProtocolError, Headers(2, ":status: 200")),
        ["RST_STREAM on an idle stream"] = (Http2ErrorCode.ProtocolError, RstStream(99, Http2ErrorCode.Cancel)),
        ["a lone CONTINUATION"] = (Http2ErrorCode.ProtocolError, Raw(ContinuationType, EndHeaders, 1)),
        ["a frame inside a block"] = (Http2ErrorCode.ProtocolError, [.. Raw(HeadersType, 0, 1), .. Raw(0xEE, 0, 1)]),
        ["CONTINUATION on another stream"] = (Http2ErrorCode.ProtocolError, [.. Raw(HeadersType, 0, 1), .. Raw(ContinuationType, EndHeaders, 3)]),
        ["a push while push is off"] = (Http2ErrorCode.ProtocolError, PushPromise(1, 2, ":method: GET")),
        ["a frame size too small"] = (Http2ErrorCode.ProtocolError, Settings((MaxFrameSize, 100))),
        ["a window setting too large"] = (Http2ErrorCode.FlowControlError, Settings((InitialWindowSize, 1L << 31))),
        ["a window that overflows"] = (Http2ErrorCode.FlowControlError, WindowUpdate(0, int.MaxValue)),
        ["a setting that overflows a window"] = (Http2ErrorCode.FlowControlError, [.. WindowUpdate(1, int.MaxValue), .. Settings((InitialWindowSize, 1))]),
        ["an increment of zero"] = (Http2ErrorCode.ProtocolError, WindowUpdate(0, 0)),
        ["an oversized frame"] = (Http2ErrorCode.FrameSizeError, Raw(DataType, 0, 1, new byte[16_385])),
        ["a bad index"] = (Http2ErrorCode.CompressionError, Raw(HeadersType, EndHeaders, 1, 0xFE)),
    };

    private static readonly Dictionary<string, (string Option, byte[] Frames)> Floods = new()
    {
        ["CONTINUATION frames"] = ("MaxContinuationFrames", [.. Raw(HeadersType, 0, 1), .. Repeat(Raw(ContinuationType, 0, 1), 1001)]),
        ["an endless block"] = ("MaxHeaderListSize", [.. Raw(HeadersType, 0, 1), .. Repeat(Raw(ContinuationType, 0, 1, new byte[16_384]), 17)]),
        ["empty frames"] = ("MaxEmptyFrames", [.. Status200, .. Repeat(Data(1, ""), 1001)]),
        ["pings"] = ("MaxQueuedReplies", Repeat(Ping(), 5000)),
        ["settings"] = ("MaxQueuedReplies", Repeat(Settings(), 5000)),
    };

    private static readonly Dictionary<string, Http2Request> InvalidRequests = new()
    {
        ["no path"] = new(HttpMethod.Get, null),
        ["a relative path"] = new(HttpMethod.Get, "pets"),
        ["a blank in the path"] = new(HttpMethod.Get, "/a b"),
        ["a fragment"] = new(HttpMethod.Get, "/a#b"),
        ["a user in the authority"] = new(HttpMethod.Get, "/") { Authority = "SECRET@a.test" },
        ["a line break in a value"] = new(HttpMethod.Get, "/") { Headers = [new("a", "SECRET\r\nb: c")] },
        ["a blank in a name"] = new(HttpMethod.Get, "/") { Headers = [new("a b", "SECRET")] },
        ["a pseudo-header by hand"] = new(HttpMethod.Get, "/") { Headers = [new(":path", "/SECRET")] },
        [":protocol by hand"] = new(HttpMethod.Connect, "/") { Scheme = "http", Authority = "a.test:1", Headers = [new(":protocol", "websocket")] },
        ["a connection field"] = new(HttpMethod.Get, "/") { Headers = [new("Connection", "close")] },
        ["TE other than trailers"] = new(HttpMethod.Get, "/") { Headers = [new("TE", "gzip")] },
        ["a length and no body"] = new(HttpMethod.Post, "/") { Headers = [new("content-length", "1")] },
        ["CONNECT with a path"] = new(HttpMethod.Connect, "/") { Authority = "a.test:1" },
        ["CONNECT with a scheme"] = new(HttpMethod.Connect, null) { Authority = "a.test:1", Scheme = "https" },
        ["CONNECT with no authority"] = new(HttpMethod.Connect, null),
        ["CONNECT with no port"] = new(HttpMethod.Connect, null) { Authority = "a.test" },
        [":protocol with GET"] = new(HttpMethod.Get, "/") { Protocol = "websocket" },
        [":protocol that the server has not enabled"] = new(HttpMethod.Connect, "/") { Protocol = "websocket" },
        ["more than the server's header limit"] = new(HttpMethod.Get, "/") { Headers = [new("a", new string('x', 1000))] },
    };

    public static TheoryData<string> MalformedNames => [.. Malformed.Keys];

    public static TheoryData<string> ConnectionErrorNames => [.. ConnectionErrors.Keys];

    public static TheoryData<string> FloodNames => [.. Floods.Keys];

    public static TheoryData<string> InvalidRequestNames => [.. InvalidRequests.Keys];

    [Theory]
    [MemberData(nameof(MalformedNames))]
    public async Task A_malformed_response_fails_its_stream_and_spares_the_connection(string name)
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Malformed[name]);

        Assert.False((await stream.ReadTextAsync().FailsWith(Http2ErrorKind.MalformedResponse)).IsSafeToResend);
        await talk.Peer.ExpectResetAsync(1, Http2ErrorCode.ProtocolError);
        await talk.AssertHealthyAsync();
    }

    [Fact]
    public async Task RST_STREAM_without_an_error_does_not_complete_a_body()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Status200, Data(1, "part"), RstStream(1, Http2ErrorCode.NoError));

        await stream.ReadTextAsync().FailsWith(Http2ErrorKind.StreamReset);
    }

    [Theory]
    [InlineData(0, Http2ErrorCode.ProtocolError)]
    [InlineData(int.MaxValue, Http2ErrorCode.FlowControlError)]
    public async Task A_bad_window_update_for_a_stream_costs_only_that_stream(int increment, Http2ErrorCode code)
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(WindowUpdate(1, increment));

        await stream.ReadTextAsync().FailsWith(Http2ErrorKind.ProtocolViolation);
        await talk.Peer.ExpectResetAsync(1, code);
        await talk.AssertHealthyAsync();
    }

    [Theory]
    [MemberData(nameof(ConnectionErrorNames))]
    public async Task A_connection_error_sends_GOAWAY_and_fails_every_waiter_at_once(string name)
    {
        var (code, frames) = ConnectionErrors[name];
        await using var talk = await Conversation.StartAsync(null, (InitialWindowSize, 0), (MaxConcurrentStreams, 2));
        using var download = await talk.GetAsync();
        using var upload = await talk.PostAsync();

        Task[] waiters =
        [
            download.GetResponseAsync(),
            download.ReadTextAsync(),
            upload.WriteAsync(new byte[1]).AsTask(),
            talk.Connection.PingAsync(),
            talk.Connection.UpdateSettingsAsync(new Http2Settings()),
            talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/")),
        ];

        await talk.Peer.SendAsync(frames);

        foreach (var waiter in waiters)
        {
            Assert.Equal(code, (await waiter.FailsWith(Http2ErrorKind.ProtocolViolation)).ErrorCode);
        }

        var last = (await talk.Peer.ReadToCloseAsync())[^1];
        Assert.Equal((GoAwayType, code), (last.Type, last.ErrorCode));
    }

    [Fact]
    public async Task A_lost_connection_carries_the_GOAWAY_that_came_before_and_is_not_safe_to_resend()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Status200, Data(1, "part")[..^1]);
        talk.Peer.Dispose();
        var plain = await stream.ReadTextAsync().FailsWith(Http2ErrorKind.ConnectionLost);
        Assert.Equal((null, false), (plain.ErrorCode, plain.IsSafeToResend));

        await using var second = await Conversation.StartAsync();
        using var other = await second.GetAsync();
        await second.Peer.SendAsync(GoAway(1, Http2ErrorCode.InternalError, "disk full"));
        second.Peer.Dispose();

        var error = await other.GetResponseAsync().FailsWith(Http2ErrorKind.ConnectionLost);
        Assert.Equal((Http2ErrorCode.InternalError, "disk full", false), (error.ErrorCode, error.DebugText, error.IsSafeToResend));
        Assert.DoesNotContain("disk full", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task After_a_failed_write_answers_that_are_on_their_way_are_still_read()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();
        talk.Peer.ClientLink.WriteGate = Task.FromException(new IOException("Broken pipe"));

        await talk.Peer.SendAsync(Ping());
        await Waiting.UntilAsync(() => talk.Connection.IsClosing);
        await talk.Peer.SendAsync(Ok(1, "last words"));

        Assert.Equal("last words", await stream.ReadTextAsync());
    }

    [Theory]
    [MemberData(nameof(FloodNames))]
    public async Task A_flood_ends_the_connection_and_names_its_limit(string name)
    {
        var (option, frames) = Floods[name];
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();
        var reading = new TaskCompletionSource();
        talk.Peer.ClientLink.WriteGate = reading.Task;

        await talk.Peer.SendAsync(frames);

        Assert.Contains(option, (await stream.ReadTextAsync().FailsWith(Http2ErrorKind.LimitExceeded)).Message, StringComparison.Ordinal);
        reading.SetResult();
        Assert.Equal(Http2ErrorCode.EnhanceYourCalm, (await talk.Peer.ReadToCloseAsync())[^1].ErrorCode);
    }

    [Fact]
    public async Task Empty_frames_as_a_slow_heartbeat_are_no_flood()
    {
        var clock = new ManualClock();
        await using var talk = await Conversation.StartAsync(new() { TimeProvider = clock, Limits = new() { MaxEmptyFrames = 1 } });
        using var stream = await talk.GetAsync();
        await talk.Peer.SendAsync(Status200);

        for (var beat = 0; beat < 5; beat++)
        {
            await talk.Peer.SyncAsync();
            clock.Advance(TimeSpan.FromSeconds(15));
            await talk.Peer.SendAsync(Data(1, ""));
        }

        await talk.Peer.SendAsync(LastData(1, "alive"));
        Assert.Equal("alive", await stream.ReadTextAsync());
    }

    [Fact]
    public async Task A_header_list_over_the_limit_costs_its_stream_and_keeps_the_table_right()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        // A few kilobytes that would expand to thirty megabytes.
        await talk.Peer.SendAsync(Raw(HeadersType, EndHeaders, 1, [0x88, .. Indexing("a: " + new string('x', 3000)), .. Repeat([0x80 | 62], 10_000), .. Indexing("last: one")]));

        Assert.Contains("MaxHeaderListSize", (await stream.ReadTextAsync().FailsWith(Http2ErrorKind.LimitExceeded)).Message, StringComparison.Ordinal);
        await talk.Peer.ExpectResetAsync(1, Http2ErrorCode.EnhanceYourCalm);

        using var next = await talk.GetAsync();
        await talk.Peer.SendAsync(Raw(HeadersType, EndHeaders | EndStream, 3, 0x88, 0x80 | 62));
        Assert.Equal("one", (await next.GetResponseAsync().Soon()).Headers["last"]);
    }

    [Fact]
    public async Task Too_many_informational_responses_cost_their_stream()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Repeat(Headers(1, ":status: 103"), 17));

        Assert.Contains("MaxInformationalResponses", (await stream.ReadTextAsync().FailsWith(Http2ErrorKind.LimitExceeded)).Message, StringComparison.Ordinal);
        await talk.Peer.ExpectResetAsync(1, Http2ErrorCode.EnhanceYourCalm);
        await talk.AssertHealthyAsync();
    }

    [Theory]
    [MemberData(nameof(InvalidRequestNames))]
    public async Task An_invalid_request_is_refused_before_it_takes_a_stream(string name)
    {
        var extendedConnect = name.EndsWith("by hand", StringComparison.Ordinal) ? 1 : 0;
        await using var talk = await Conversation.StartAsync(null, (MaxConcurrentStreams, 1), (MaxHeaderListSize, 1000), (EnableConnectProtocol, extendedConnect));

        var kind = name.EndsWith("not enabled", StringComparison.Ordinal) ? Http2ErrorKind.ExtendedConnectUnavailable : Http2ErrorKind.InvalidRequest;
        var error = await talk.Connection.OpenStreamAsync(InvalidRequests[name]).FailsWith(kind);

        Assert.DoesNotContain("SECRET", error.ToString(), StringComparison.Ordinal);
        Assert.Equal(0, talk.Connection.GetStatistics().StreamsOpened);
        using var next = await talk.GetAsync();
        Assert.Equal(1, next.Id);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public async Task A_body_that_contradicts_its_length_is_never_ended(int length)
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.PostAsync(new HeaderField("content-length", "3"));

        await WriteAndCompleteAsync().FailsWith(Http2ErrorKind.InvalidRequest);

        var frames = await talk.Peer.SyncAsync();
        Assert.DoesNotContain(frames, frame => frame.EndsStream);
        Assert.Equal(RstStreamType, frames[^1].Type);

        async Task WriteAndCompleteAsync()
        {
            await stream.WriteAsync(new byte[length]);
            await stream.CompleteAsync();
        }
    }

    [Theory]
    [InlineData(":status")]
    [InlineData("Content-Length")]
    [InlineData("Authorization")]
    public async Task A_field_that_trailers_cannot_have_is_refused(string name)
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.PostAsync();

        await stream.CompleteAsync([new(name, "1")]).AsTask().FailsWith(Http2ErrorKind.InvalidRequest);

        await talk.Peer.ExpectSilenceAsync();
    }
}
