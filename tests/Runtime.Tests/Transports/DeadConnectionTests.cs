using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class DeadConnectionTests : ScriptedPool
{
    private static readonly TimeSpan Overdue = TimeSpan.FromMilliseconds(100);

    private HttpClient _client = null!;

    [Theory]
    [InlineData(16)]
    [InlineData(1)]
    public async Task After_a_call_that_heard_nothing_the_next_goes_to_a_new_connection_if_the_PING_is_unanswered(int maxConnections)
    {
        var dead = await WarmUpAsync(Start(maxConnections));
        await GiveUpAsync(dead, after: TimeSpan.FromSeconds(100));
        await dead.ExpectAsync(PingType);

        var next = _client.GetStringAsync("/");
        await Clock.FireAsync(Overdue);
        await (await Server.AcceptAsync()).AnswerAsync("new");

        Assert.Equal("new", await next.Soon());
        Assert.Equal(GoAwayType, Assert.Single(await dead.ReadToCloseAsync()).Type);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public async Task A_connection_that_answers_takes_calls_again(int secondsLate)
    {
        var peer = await WarmUpAsync(Start());
        await GiveUpAsync(peer, after: TimeSpan.FromSeconds(1));
        var ping = await peer.ExpectAsync(PingType);
        Clock.Advance(TimeSpan.FromSeconds(secondsLate));

        await peer.SendAsync(PingAck(ping));
        await peer.SyncAsync();
        var next = _client.GetStringAsync("/");
        await peer.AnswerAsync();

        Assert.Equal(("ok", 1), (await next.Soon(), Server.Dials));
    }

    [Fact]
    public async Task The_other_connections_to_the_origin_are_proven_too()
    {
        var first = await WarmUpAsync(Start(maxStreams: 1));
        var calls = new[] { _client.DeleteTextAsync("/"), _client.DeleteTextAsync("/") };
        var second = await Server.AcceptAsync();
        await second.AnswerAsync();
        await first.AnswerAsync();
        await Task.WhenAll(calls).Soon();

        await GiveUpAsync(first, after: TimeSpan.FromSeconds(1));
        var next = _client.GetStringAsync("/");
        await second.ExpectAsync(PingType);
        await Clock.FireAsync(Overdue);
        await (await Server.AcceptAsync()).AnswerAsync("new");

        Assert.Equal("new", await next.Soon());
    }

    [Fact]
    public async Task A_call_waits_for_an_overdue_connection_no_longer_than_for_a_new_one()
    {
        var dead = await WarmUpAsync(Start());
        await GiveUpAsync(dead, after: TimeSpan.FromSeconds(1));
        await dead.ExpectAsync(PingType);
        var next = _client.DeleteTextAsync("/");

        await Clock.FireAsync(Overdue);
        (await Server.AcceptSilentlyAsync()).Dispose();
        await Clock.WaitForTimerAsync(TimeSpan.FromSeconds(1));
        Clock.Advance(new Http2Options().ConnectTimeout);

        Assert.True((await Assert.ThrowsAsync<Http2Exception>(() => next.Soon())).IsSafeToResend);
    }

    [Fact]
    public async Task A_call_waits_for_an_overdue_connection_if_no_other_can_be_made()
    {
        var slow = await WarmUpAsync(Start());
        await GiveUpAsync(slow, after: TimeSpan.FromSeconds(1));
        var ping = await slow.ExpectAsync(PingType);
        var next = _client.DeleteTextAsync("/");

        await Clock.FireAsync(Overdue);
        (await Server.AcceptSilentlyAsync()).Dispose();
        await Clock.WaitForTimerAsync(TimeSpan.FromSeconds(1));
        await slow.SendAsync(PingAck(ping));
        await slow.AnswerAsync();

        Assert.Equal("ok", await next.Soon());
    }

    [Fact]
    public async Task A_slow_server_keeps_its_other_calls_however_long_the_PING_goes_unanswered()
    {
        var peer = await WarmUpAsync(Start());
        var patient = _client.GetStringAsync("/patient");
        var request = await peer.ExpectRequestAsync();
        await GiveUpAsync(peer, after: TimeSpan.FromSeconds(1));

        Clock.Advance(TimeSpan.FromMinutes(5));
        Assert.True(Assert.Single(Transport.GetConnections()).IsClosing);
        await peer.SendAsync(Ok(request.StreamId, "at last"));

        Assert.Equal("at last", await patient.Soon());
    }

    [Fact]
    public async Task A_burst_of_quick_cancellations_costs_one_PING_and_no_connection()
    {
        var peer = await WarmUpAsync(Start());
        await GiveUpAsync(peer, after: TimeSpan.Zero);
        await peer.AnswerPingAsync();

        for (var call = 0; call < 90; call++)
        {
            await GiveUpAsync(peer, after: TimeSpan.FromMilliseconds(10));
        }

        // The doubt is not forgotten: once it is old enough, the next call waits for proof.
        Clock.Advance(TimeSpan.FromSeconds(1));
        var next = _client.GetStringAsync("/");
        await peer.SendAsync(PingAck(await peer.ExpectAsync(PingType)));
        await peer.AnswerAsync();

        Assert.Equal(("ok", 1), (await next.Soon(), Server.Dials));
    }

    [Fact]
    public async Task A_server_that_answers_no_call_is_sent_no_more_than_two_PINGs_in_a_row()
    {
        var peer = await WarmUpAsync(Start());

        for (var call = 0; call < 2; call++)
        {
            await GiveUpAsync(peer, after: TimeSpan.FromSeconds(1));
            await peer.AnswerPingAsync();
        }

        await GiveUpAsync(peer, after: TimeSpan.FromSeconds(1));
        Assert.Empty((await peer.ExpectAsync(SettingsType)).Payload);

        var next = _client.GetStringAsync("/");
        await peer.SendAsync(SettingsAck());
        await peer.AnswerAsync();
        Assert.Equal("ok", await next.Soon());
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(5, true)]
    public async Task A_body_that_is_given_up_counts_if_it_had_stalled(int silentSeconds, bool isPinged)
    {
        var peer = await WarmUpAsync(Start());
        var call = _client.GetStreamAsync("/");
        var id = (await peer.ExpectRequestAsync()).StreamId;
        await peer.SendAsync(Headers(id, ":status: 200"));
        var body = await call.Soon();

        Clock.Advance(TimeSpan.FromSeconds(silentSeconds));
        await body.DisposeAsync();

        Assert.Equal(isPinged, (await peer.SyncAsync()).Exists(frame => frame.Type == PingType));
    }

    [Theory]
    [InlineData(30, -1)]
    [InlineData(2, 2000)]
    public async Task A_long_silent_connection_is_proven_before_it_gets_a_call(int silentSeconds, int keepAliveMilliseconds)
    {
        var dead = await WarmUpAsync(Start(new Http2Options
        {
            Http2Only = true,
            ConnectCallback = Server.ConnectAsync,
            TimeProvider = Clock,
            SystemTime = Clock,
            KeepAliveInterval = TimeSpan.FromMilliseconds(keepAliveMilliseconds),
        }));

        Clock.Advance(TimeSpan.FromSeconds(silentSeconds));
        var next = _client.DeleteTextAsync("/");
        await dead.ExpectAsync(PingType);
        await Clock.FireAsync(Overdue);
        await (await Server.AcceptAsync()).AnswerAsync("new");

        Assert.Equal("new", await next.Soon());
        Assert.DoesNotContain(await dead.ReadToCloseAsync(), frame => frame.Type == HeadersType);
    }

    [Fact]
    public async Task A_short_silence_needs_no_proof()
    {
        var peer = await WarmUpAsync(Start());
        Clock.Advance(TimeSpan.FromSeconds(29));

        var next = _client.GetStringAsync("/");
        await peer.AnswerAsync();

        Assert.Equal("ok", await next.Soon());
    }

    private async Task<ScriptedPeer> WarmUpAsync(HttpClient client)
    {
        _client = client;
        var call = client.DeleteTextAsync("/");
        var peer = await Server.AcceptAsync();
        await peer.AnswerAsync();
        await call.Soon();
        await peer.SyncAsync();
        return peer;
    }

    /// <summary>Makes a call that the server does not answer, and cancels it.</summary>
    private async Task GiveUpAsync(ScriptedPeer peer, TimeSpan after)
    {
        using var cancellation = new CancellationTokenSource();
        var call = _client.GetStringAsync("/", cancellation.Token);
        var request = await peer.ExpectRequestAsync();

        Clock.Advance(after);
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(call.Soon);
        await peer.ExpectResetAsync(request.StreamId, Http2ErrorCode.Cancel);
    }
}
