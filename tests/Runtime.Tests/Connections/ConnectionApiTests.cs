using System.Collections.Concurrent;
using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class ConnectionApiTests
{
    [Fact]
    public async Task Settings_are_exchanged_and_push_is_off_by_default()
    {
        var settings = new Http2Settings { MaxFrameSize = 20_000, Extensions = new Dictionary<ushort, uint> { [0xF0] = 5 } };
        await using var talk = await Conversation.StartAsync(new() { Settings = settings }, (MaxConcurrentStreams, 7), (0xABC, 9));

        var sent = talk.Peer.ClientSettings.Settings;
        Assert.Equal((0, 20_000, 65_536, 5), (sent[EnablePush], sent[MaxFrameSize], sent[MaxHeaderListSize], sent[0xF0]));
        Assert.Equal(settings, talk.Connection.LocalSettings);

        var remote = talk.Connection.RemoteSettings;
        Assert.Equal((7, 65_535, 9u), (remote.MaxConcurrentStreams, remote.InitialWindowSize, remote.Extensions[0xABC]));
    }

    [Fact]
    public async Task A_change_of_settings_sends_the_difference_and_holds_once_acknowledged()
    {
        await using var talk = await Conversation.StartAsync();
        using var early = await talk.GetAsync();

        var updating = talk.Connection.UpdateSettingsAsync(talk.Connection.LocalSettings with { InitialWindowSize = 4 });
        Assert.Equal(new() { [InitialWindowSize] = 4 }, (await talk.Peer.ExpectAsync(SettingsType)).Settings);

        await talk.Peer.SendAsync(Ok(1, "sent before the change was seen"));
        Assert.Equal("sent before the change was seen", await early.ReadTextAsync());
        Assert.False(updating.IsCompleted);

        await talk.Peer.SendAsync(SettingsAck());
        await updating.Soon();
        using var late = await talk.GetAsync();
        await talk.Peer.SendAsync(Ok(3, "12345"));
        await talk.Peer.ExpectResetAsync(3, Http2ErrorCode.FlowControlError);
    }

    [Fact]
    public async Task A_ping_gives_the_round_trip_time()
    {
        var clock = new ManualClock();
        await using var talk = await Conversation.StartAsync(new() { TimeProvider = clock });

        var pinging = talk.Connection.PingAsync();
        var ping = await talk.Peer.ExpectAsync(PingType);
        clock.Advance(TimeSpan.FromMilliseconds(30));
        await talk.Peer.SendAsync(Raw(PingType, Ack, 0, new byte[8]), Raw(PingType, Ack, 0, ping.Payload));

        Assert.Equal(TimeSpan.FromMilliseconds(30), await pinging.Soon());
        Assert.Equal(TimeSpan.FromMilliseconds(30), talk.Connection.GetStatistics().RoundTripTime);
    }

    [Fact]
    public async Task A_graceful_close_sends_GOAWAY_and_lets_open_streams_finish()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        var closing = talk.Connection.CloseAsync();

        Assert.Equal(Http2ErrorCode.NoError, (await talk.Peer.ExpectAsync(GoAwayType)).ErrorCode);
        Assert.True((await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/")).FailsWith(Http2ErrorKind.Aborted)).IsSafeToResend);
        Assert.False(closing.IsCompleted);

        await talk.Peer.SendAsync(Ok(1, "finished"));
        await closing.Soon();
        Assert.Equal("finished", await stream.ReadTextAsync());
        Assert.Empty(await talk.Peer.ReadToCloseAsync());
    }

    [Fact]
    public async Task An_abort_sends_GOAWAY_and_fails_open_streams()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        talk.Connection.Abort(Http2ErrorCode.InternalError, "out of tea");

        var goAway = Assert.Single(await talk.Peer.ReadToCloseAsync());
        Assert.Equal((GoAwayType, Http2ErrorCode.InternalError, "out of tea"), (goAway.Type, goAway.ErrorCode, goAway.Payload[8..].AsText()));
        Assert.False((await stream.GetResponseAsync().FailsWith(Http2ErrorKind.Aborted)).IsSafeToResend);
    }

    [Fact]
    public async Task An_abort_closes_even_when_the_peer_reads_nothing()
    {
        var clock = new ManualClock();
        await using var talk = await Conversation.StartAsync(new() { TimeProvider = clock });
        talk.Peer.ClientLink.WriteGate = new TaskCompletionSource().Task;

        talk.Connection.Abort();
        await clock.FireAsync(TimeSpan.FromSeconds(2));

        await talk.Connection.Completion.Soon();
        Assert.True(talk.Peer.ClientLink.Closed.IsCompleted);
    }

    [Fact]
    public async Task GOAWAY_fails_the_streams_above_its_last_id_and_lets_the_others_finish()
    {
        await using var talk = await Conversation.StartAsync();
        using var kept = await talk.GetAsync();
        using var dropped = await talk.GetAsync();

        await talk.Peer.SendAsync(GoAway(int.MaxValue), GoAway(1, Http2ErrorCode.EnhanceYourCalm, "too_many_pings"));

        var error = await dropped.GetResponseAsync().FailsWith(Http2ErrorKind.Refused);
        Assert.Equal((Http2ErrorCode.EnhanceYourCalm, "too_many_pings", true), (error.ErrorCode, error.DebugText, error.IsSafeToResend));
        Assert.Equal((1, Http2ErrorCode.EnhanceYourCalm, "too_many_pings"), (talk.Connection.GoAway!.LastStreamId, talk.Connection.GoAway.ErrorCode, talk.Connection.GoAway.DebugText));

        await talk.Peer.SendAsync(Ok(1));
        Assert.Equal("ok", await kept.ReadTextAsync());
        await talk.Connection.Completion.Soon();
    }

    [Fact]
    public async Task Notices_report_settings_ALTSVC_ORIGIN_and_GOAWAY_and_pass_over_malformed_frames()
    {
        await using var talk = await Conversation.StartAsync();

        await talk.Peer.SendAsync(
            Raw(0xA, 0, 0, [0, 14, .. "https://a.test"u8, .. "h3=\":443\""u8]),
            Raw(0xA, 0, 0, [0, 0, .. "no origin"u8]),
            Raw(0xA, 0, 0, 0, 99),
            Raw(0xC, 0, 0, [0, 14, .. "https://b.test"u8, 0, 14, .. "https://c.test"u8]),
            Raw(0xC, 0, 0, 0),
            Settings((MaxConcurrentStreams, 3)),
            GoAway(0));

        Assert.Collection(
            await talk.Connection.ReadNoticesAsync().ToListAsync().AsTask().Soon(),
            notice => Assert.IsType<Http2SettingsChanged>(notice),
            notice => Assert.True(notice is Http2AltSvc { Origin: "https://a.test", FieldValue: "h3=\":443\"", StreamId: 0 }),
            notice => Assert.Equal(["https://b.test", "https://c.test"], ((Http2OriginSet)notice).Origins),
            notice => Assert.Equal(3, ((Http2SettingsChanged)notice).Settings.MaxConcurrentStreams),
            notice => Assert.IsType<Http2GoAway>(notice));
    }

    [Fact]
    public async Task Unread_notices_are_bounded_and_the_newest_are_kept()
    {
        await using var talk = await Conversation.StartAsync(new() { Limits = new() { MaxQueuedNotices = 2 } });

        await talk.Peer.SendAsync(Repeat(Settings(), 50), GoAway(0));
        await talk.Connection.Completion.Soon();

        Assert.True(await talk.Connection.ReadNoticesAsync().ToListAsync() is [Http2SettingsChanged, Http2GoAway]);
    }

    [Fact]
    public async Task At_the_stream_limit_callers_wait_in_order_and_can_give_up()
    {
        await using var talk = await Conversation.StartAsync(null, (MaxConcurrentStreams, 0));
        using var cancellation = new CancellationTokenSource();

        var quitter = talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/quitter"), cancellation.Token);
        var first = talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/first"));
        var second = talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/second"));
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(quitter.Soon);
        await talk.Peer.ExpectSilenceAsync();

        await talk.Peer.SendAsync(Settings((MaxConcurrentStreams, 1)));

        Assert.Equal("/first", (await talk.Peer.AnswerAsync())[":path"]);
        Assert.Equal("/second", (await talk.Peer.AnswerAsync())[":path"]);
        Assert.Equal((1, 3), ((await first).Id, (await second).Id));
    }

    [Fact]
    public async Task Requests_made_during_one_write_leave_together_in_the_next()
    {
        await using var talk = await Conversation.StartAsync();
        var link = talk.Peer.ClientLink;
        var gate = new TaskCompletionSource();
        var writesBefore = link.Writes;
        link.WriteGate = gate.Task;

        var streams = new List<Http2Stream> { await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/")) };
        await Waiting.UntilAsync(() => link.Writes == writesBefore + 1);

        for (var i = 0; i < 99; i++)
        {
            streams.Add(await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/")));
        }

        gate.SetResult();

        foreach (var stream in streams)
        {
            Assert.Equal(stream.Id, (await talk.Peer.ExpectRequestAsync()).StreamId);
        }

        Assert.Equal(writesBefore + 2, link.Writes);
    }

    [Fact]
    public async Task Statistics_count_streams_and_bytes()
    {
        await using var talk = await Conversation.StartAsync();
        var before = talk.Connection.GetStatistics();

        using var stream = await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/"));
        var request = await talk.Peer.ExpectRequestAsync();
        Assert.Equal(1, talk.Connection.GetStatistics().ActiveStreams);
        await talk.Peer.SendAsync(Ok(1));
        await stream.ReadTextAsync();

        var after = talk.Connection.GetStatistics();
        Assert.Equal((1, 0), (after.StreamsOpened, after.ActiveStreams));
        Assert.Equal(9 + request.Payload.Length, after.BytesSent - before.BytesSent);
        Assert.Equal(Ok(1).Length, after.BytesReceived - before.BytesReceived);
    }

    [Fact]
    public async Task The_frame_log_masks_secrets_and_control_characters()
    {
        var lines = new ConcurrentQueue<string>();

        await using (var talk = await Conversation.StartAsync(new() { FrameLog = lines.Enqueue }))
        {
            using var stream = await talk.SendAsync(new(HttpMethod.Get, "/a?token=SECRET") { Headers = [new("authorization", "SECRET"), new("x-key", "SECRET")] });
            await talk.Peer.SendAsync(Headers(1, ":status: 200", "set-cookie: SECRET", "server: \u001b[2J"), LastData(1, "SECRET"), GoAway(1, debugText: "SECRET"));
            await stream.ReadTextAsync();
        }

        var log = string.Join('\n', lines);
        Assert.DoesNotContain("SECRET", log, StringComparison.Ordinal);
        Assert.Contains("send   :path: /a?***", log, StringComparison.Ordinal);
        Assert.Contains("send   x-key: ***", log, StringComparison.Ordinal);
        Assert.Contains(@"recv   server: \x1b[2J", log, StringComparison.Ordinal);
        Assert.Contains("recv DATA stream=1 length=6 END_STREAM", log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_server_that_speaks_HTTP_1_is_named_as_such()
    {
        var (client, server) = MemoryLink.CreatePair();
        await server.WriteAsync("HTTP/1.1 400 Bad Request\r\n\r\n"u8.ToArray());

        await Http2Connection.OpenAsync(client, ScriptedServer.Address).FailsWith(Http2ErrorKind.Http2Unavailable);

        await client.Closed.Soon();
    }

    [Fact]
    public void Settings_outside_their_range_are_refused_by_name()
    {
        Assert.Equal("MaxFrameSize", Assert.Throws<ArgumentOutOfRangeException>(() => new Http2Settings { MaxFrameSize = 16_383 }).ParamName);
        Assert.Equal("InitialWindowSize", Assert.Throws<ArgumentOutOfRangeException>(() => new Http2Settings { InitialWindowSize = -1 }).ParamName);
        Assert.Equal("IdleTimeout", Assert.Throws<ArgumentOutOfRangeException>(() => new Http2Options { IdleTimeout = TimeSpan.Zero }).ParamName);
        Assert.Throws<ArgumentException>(() => new Http2Settings { Extensions = new Dictionary<ushort, uint> { [4] = 1 } });
    }
}
