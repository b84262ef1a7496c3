using System.Runtime.CompilerServices;
using static Plait.Tests.Frames;

namespace Plait.Tests;

/// <summary>What real servers do, all of it allowed, and much of it rare enough to go untested elsewhere.</summary>
public sealed class OrdinaryServerTests
{
    [Fact]
    public async Task A_response_may_arrive_a_byte_at_a_time_with_its_block_in_many_frames()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();
        talk.Peer.ClientLink.MaxReadSize = 1;
        await talk.Peer.SyncAsync();

        await talk.Peer.SendAsync(
            Raw(HeadersType, 0, 1),
            [.. Block(":status: 200", "name: value").SelectMany(octet => Raw(ContinuationType, 0, 1, octet))],
            Raw(ContinuationType, EndHeaders, 1),
            LastData(1, "body"));

        Assert.Equal("value", (await stream.GetResponseAsync().Soon()).Headers["name"]);
        Assert.Equal("body", await stream.ReadTextAsync());
    }

    [Fact]
    public async Task Unknown_frames_flags_and_settings_and_old_priorities_are_ignored()
    {
        await using var talk = await Conversation.StartAsync(null, (0x7A7A, uint.MaxValue));
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(
            Raw(0xFA, 0xFF, 0, 1, 2, 3),
            Raw(0xFB, 0, 99),
            Raw(2, 0, 101, 0, 0, 0, 0, 1),
            Raw(HeadersType, EndHeaders | 0x20 | 0x40 | 0x02, 1 | int.MinValue, [0x80, 0, 0, 3, 200, .. Block(":status: 200")]),
            Raw(DataType, EndStream | 0x20 | 0x80, 1, Bytes.Of("fine")));

        Assert.Equal("fine", await stream.ReadTextAsync());
        await talk.Peer.ExpectSilenceAsync();
    }

    [Fact]
    public async Task Padding_is_paid_back_to_the_window()
    {
        await using var talk = await Conversation.StartAsync(new() { Settings = new() { InitialWindowSize = 1024 } });
        using var stream = await talk.GetAsync();
        var padded = Raw(DataType, Padded, 1, [255, (byte)'x', .. new byte[255]]);

        await talk.Peer.SendAsync(Headers(1, ":status: 200"), Repeat(padded, 2));

        var update = await talk.Peer.ExpectAsync(WindowUpdateType);
        Assert.Equal((1, 512u), (update.StreamId, update.Word()));
    }

    [Fact]
    public async Task A_table_size_of_zero_is_signalled_and_respected()
    {
        await using var talk = await Conversation.StartAsync(null, (HeaderTableSize, 0));

        using var first = await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/"));
        using var second = await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/"));

        var firstBlock = (await talk.Peer.ExpectRequestAsync()).Payload;
        Assert.Equal(0x20, firstBlock[0]);
        Assert.Equal(firstBlock[1..], (await talk.Peer.ExpectRequestAsync()).Payload);
    }

    [Fact]
    public async Task An_upload_keeps_to_both_windows()
    {
        await using var talk = await Conversation.StartAsync(null, (InitialWindowSize, 70_000));
        using var stream = await talk.PostAsync();

        var writing = stream.WriteAsync(new byte[80_000]).AsTask();
        Assert.Equal(65_535, await SentDataAsync(talk));

        await talk.Peer.SendAsync(WindowUpdate(0, 1_000_000));
        Assert.Equal(70_000 - 65_535, await SentDataAsync(talk));
        Assert.False(writing.IsCompleted);

        await talk.Peer.SendAsync(WindowUpdate(1, 1_000_000));
        Assert.Equal(10_000, await SentDataAsync(talk));
        await writing.Soon();
    }

    [Fact]
    public async Task A_window_that_shrinks_below_zero_must_be_refilled_first()
    {
        await using var talk = await Conversation.StartAsync(null, (InitialWindowSize, 100));
        using var stream = await talk.PostAsync();
        var writing = stream.WriteAsync(new byte[110]).AsTask();
        Assert.Equal(100, await SentDataAsync(talk));

        await talk.Peer.SendAsync(Settings((InitialWindowSize, 40)), WindowUpdate(1, 60));
        Assert.Equal(0, await SentDataAsync(talk));

        await talk.Peer.SendAsync(WindowUpdate(1, 4));
        Assert.Equal(4, await SentDataAsync(talk));

        await talk.Peer.SendAsync(Settings((InitialWindowSize, 46)));
        Assert.Equal(6, await SentDataAsync(talk));
        await writing.Soon();

        // The end of a stream needs no window.
        await stream.CompleteAsync();
        Assert.Empty(await talk.Peer.ReadBodyAsync());
    }

    [Fact]
    public async Task Uploads_share_the_connection_window_in_turns()
    {
        await using var talk = await Conversation.StartAsync(null, (InitialWindowSize, 0));
        using var first = await talk.PostAsync();
        using var second = await talk.PostAsync();
        var writing = Task.WhenAll(first.WriteAsync(new byte[100_000]).AsTask(), second.WriteAsync(new byte[100_000]).AsTask());

        await talk.Peer.SendAsync(Settings((InitialWindowSize, 1_000_000)));

        var turns = (await talk.Peer.SyncAsync()).Where(frame => frame.Type == DataType).Select(frame => frame.StreamId).ToList();
        Assert.True(turns is [1, 3, 1, 3] or [3, 1, 3, 1], string.Join(' ', turns));

        await talk.Peer.SendAsync(WindowUpdate(0, 1_000_000));
        await writing.Soon();
    }

    [Fact]
    public async Task An_early_answer_with_RST_STREAM_stops_the_upload_and_stays_readable()
    {
        await using var talk = await Conversation.StartAsync(null, (InitialWindowSize, 0));
        using var stream = await talk.PostAsync();
        var writing = stream.WriteAsync(new byte[10]).AsTask();

        await talk.Peer.SendAsync(Headers(1, ":status: 413"), LastData(1, "too large"), RstStream(1, Http2ErrorCode.NoError));

        await writing.FailsWith(Http2ErrorKind.UploadDeclined);
        Assert.Equal("too large", await stream.ReadTextAsync());
    }

    [Theory]
    [InlineData("HEAD", 200)]
    [InlineData("GET", 304)]
    [InlineData("GET", 204)]
    public async Task A_response_that_has_no_content_may_still_give_a_length(string method, int status)
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.SendAsync(new(new HttpMethod(method), "/"));

        await talk.Peer.SendAsync(LastHeaders(1, $":status: {status}", "content-length: 1234"));

        Assert.Equal("", await stream.ReadTextAsync());
        Assert.Equal("1234", (await stream.GetResponseAsync()).Headers["content-length"]);
    }

    [Fact]
    public async Task Frames_for_a_cancelled_stream_still_update_the_table_and_the_window()
    {
        await using var talk = await Conversation.StartAsync(new() { MaxStreamWindow = 0 });
        (await talk.GetAsync()).Dispose();
        await talk.Peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);

        await talk.Peer.SendAsync(
            Raw(HeadersType, EndHeaders, 1, [0x88, .. Indexing("remembered: yes")]),
            Repeat(Raw(DataType, 0, 1, new byte[16_384]), 512),
            WindowUpdate(1, 1),
            RstStream(1, Http2ErrorCode.Cancel));

        var update = await talk.Peer.ExpectAsync(WindowUpdateType);
        Assert.Equal((0, 512u * 16_384), (update.StreamId, update.Word()));

        using var next = await talk.GetAsync();
        await talk.Peer.SendAsync(Raw(HeadersType, EndHeaders | EndStream, 3, 0x88, 0x80 | 62));
        Assert.Equal("yes", (await next.GetResponseAsync().Soon()).Headers["remembered"]);
    }

    [Fact]
    public async Task Unread_bodies_get_no_more_window_and_stall_no_other_stream()
    {
        await using var talk = await Conversation.StartAsync(new() { MaxStreamWindow = 0 });
        var unread = new List<Http2Stream>();
        var credit = new List<SentFrame>();

        // Together they are more than the connection's window.
        for (var i = 0; i < 80; i++)
        {
            unread.Add(await talk.GetAsync());
            await talk.Peer.SendAsync(Headers(unread[^1].Id, ":status: 200"), Repeat(Raw(DataType, 0, unread[^1].Id, new byte[16_384]), 16));
            credit.AddRange(await talk.Peer.SyncAsync());
        }

        Assert.Equal([(WindowUpdateType, 0), (WindowUpdateType, 0)], credit.Select(frame => (frame.Type, frame.StreamId)));
        await talk.AssertHealthyAsync();
        unread.ForEach(stream => stream.Dispose());
    }

    [Fact]
    public async Task A_stream_that_is_dropped_undisposed_is_reset_when_it_is_collected()
    {
        await using var talk = await Conversation.StartAsync();
        OpenAndDrop(talk.Connection);
        await talk.Peer.ExpectRequestAsync();

        GC.Collect();
        GC.WaitForPendingFinalizers();

        await talk.Peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static void OpenAndDrop(Http2Connection connection) => Assert.True(connection.OpenStreamAsync(new(HttpMethod.Get, "/")).IsCompletedSuccessfully);
    }

    [Theory]
    [InlineData(100, 4 << 20)]
    [InlineData(5_000, 256 << 10)]
    public async Task A_window_grows_to_its_limit_while_the_link_is_the_bottleneck_and_only_then(int millisecondsPerRound, int expectedWindow)
    {
        var clock = new ManualClock();
        await using var talk = await Conversation.StartAsync(new() { TimeProvider = clock, MaxStreamWindow = 4 << 20 });

        var pinging = talk.Connection.PingAsync();
        clock.Advance(TimeSpan.FromMilliseconds(100));
        await talk.Peer.SendAsync(Raw(PingType, Ack, 0, (await talk.Peer.ExpectAsync(PingType)).Payload));
        await pinging.Soon();

        using var stream = await talk.GetAsync();
        await talk.Peer.SendAsync(Headers(1, ":status: 200"));
        var window = 256 << 10;

        for (var round = 0; round < 8; round++)
        {
            await talk.Peer.SendAsync(Repeat(Raw(DataType, 0, 1, new byte[16_384]), window / 16_384));
            await talk.Peer.SyncAsync();
            clock.Advance(TimeSpan.FromMilliseconds(millisecondsPerRound));

            Assert.Equal(window, await stream.ReadAsync(new byte[window]));
            window = (int)(await talk.Peer.SyncAsync()).Where(frame => frame.StreamId == 1).Sum(frame => frame.Word());
        }

        Assert.Equal(expectedWindow, window);
    }

    [Fact]
    public async Task A_window_does_not_grow_for_a_reader_who_always_has_bytes_left()
    {
        const int Half = 128 << 10;
        var halfWindow = Repeat(Raw(DataType, 0, 1, new byte[16_384]), Half / 16_384);
        await using var talk = await Conversation.StartAsync(new() { TimeProvider = new ManualClock() });
        using var stream = await talk.GetAsync();
        await talk.Peer.SendAsync(Headers(1, ":status: 200"), halfWindow);

        for (var round = 0; round < 4; round++)
        {
            await talk.Peer.SendAsync(halfWindow);
            await talk.Peer.SyncAsync();

            Assert.Equal(Half, await stream.ReadAsync(new byte[Half]));
            Assert.Equal(Half, (await talk.Peer.SyncAsync()).Where(frame => frame.StreamId == 1).Sum(frame => frame.Word()));
        }
    }

    private static async Task<int> SentDataAsync(Conversation talk) =>
        (await talk.Peer.SyncAsync()).Where(frame => frame.Type == DataType).Sum(frame => frame.Payload.Length);
}
