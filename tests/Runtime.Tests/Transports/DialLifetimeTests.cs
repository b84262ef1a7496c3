using System.Net;
using System.Threading.Channels;

namespace Plait.Tests;

public sealed class DialLifetimeTests : ScriptedPool
{
    private readonly Channel<HeldDial> _dials = Channel.CreateUnbounded<HeldDial>();

    [Fact]
    public async Task A_dial_ends_with_its_only_caller_and_the_next_caller_gets_its_own()
    {
        var client = StartHolding();
        var hung = await DialAndLeaveAsync(client, after: TimeSpan.FromSeconds(1));

        await hung.Cancelled.Soon();
        await AssertServedByNextDialAsync(client.GetStringAsync("/"));
    }

    [Fact]
    public async Task Calls_that_are_cancelled_at_once_share_a_dial()
    {
        var client = StartHolding();
        var dial = await DialAndLeaveAsync(client, after: TimeSpan.Zero);

        for (var count = 0; count < 50; count++)
        {
            using var cancellation = new CancellationTokenSource();
            var call = client.GetStringAsync("/", cancellation.Token);
            await cancellation.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(call.Soon);
        }

        Assert.False(dial.Cancelled.IsCompleted);
        await Clock.FireAsync(TimeSpan.FromMilliseconds(250));
        await dial.Cancelled.Soon();
        Assert.Equal(0, _dials.Reader.Count);
    }

    [Fact]
    public async Task Those_who_were_waiting_too_give_the_dial_a_second_and_then_get_another()
    {
        var client = StartHolding();
        using var cancellation = new CancellationTokenSource();
        var owner = client.GetStringAsync("/", cancellation.Token);
        var hung = await NextDialAsync();
        var other = client.GetStringAsync("/");
        Clock.Advance(TimeSpan.FromSeconds(5));

        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(owner.Soon);
        await Clock.FireAsync(TimeSpan.FromSeconds(1));

        await hung.Cancelled.Soon();
        await AssertServedByNextDialAsync(other);
    }

    [Fact]
    public async Task A_handshake_that_is_slower_than_every_caller_still_gets_through()
    {
        var client = StartHolding();
        await (await DialAndLeaveAsync(client, after: TimeSpan.FromSeconds(1))).Cancelled.Soon();
        await Clock.WaitForTimerAsync(TimeSpan.FromMinutes(1));

        var slow = await DialAndLeaveAsync(client, after: TimeSpan.FromSeconds(1));
        Clock.Advance(TimeSpan.FromSeconds(0.5));
        slow.Permission.SetResult();
        var peer = await Server.AcceptAsync();

        var call = client.GetStringAsync("/");
        await peer.AnswerAsync();
        Assert.Equal("ok", await call.Soon());
    }

    [Fact]
    public async Task Over_HTTP_1_1_too_the_dial_after_one_that_was_cut_short_outlives_its_caller()
    {
        var client = StartHolding(http2Only: false);
        var first = await DialAndLeaveAsync(client, after: TimeSpan.FromSeconds(1));
        await first.Cancelled.Soon();
        await Clock.WaitForTimerAsync(TimeSpan.FromMinutes(1));

        var second = await DialAndLeaveAsync(client, after: TimeSpan.FromSeconds(1));

        await Clock.WaitForTimerAsync(TimeSpan.FromSeconds(1));
        Assert.False(second.Cancelled.IsCompleted);
        Clock.Advance(TimeSpan.FromSeconds(1));
        await second.Cancelled.Soon();
    }

    [Fact]
    public async Task A_silent_connection_that_still_carries_a_call_holds_up_no_later_one()
    {
        var client = Start();
        using var cancellation = new CancellationTokenSource();
        var owner = client.GetStringAsync("/", cancellation.Token);
        var patient = client.GetStringAsync("/");
        var silent = await Server.AcceptSilentlyAsync();
        await silent.ReadPrefaceAsync();
        await silent.ExpectRequestAsync();
        await silent.ExpectRequestAsync();

        Clock.Advance(TimeSpan.FromSeconds(1));
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(owner.Soon);
        var later = client.GetStringAsync("/");
        await (await Server.AcceptAsync()).AnswerAsync("new");
        Assert.Equal("new", await later.Soon());

        await silent.SendAsync(Frames.Settings(), Frames.Ok(3, "at last"));
        Assert.Equal("at last", await patient.Soon());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_late_caller_has_a_connect_timeout_of_its_own(bool nextDialWorks)
    {
        var client = StartHolding();
        var first = client.GetStringAsync("/");
        await NextDialAsync();
        Clock.Advance(TimeSpan.FromSeconds(20));
        var late = client.GetStringAsync("/");

        Clock.Advance(TimeSpan.FromSeconds(10));
        await first.FailsWith(Http2ErrorKind.ConnectTimeout);

        if (nextDialWorks)
        {
            await AssertServedByNextDialAsync(late);
            return;
        }

        await NextDialAsync();
        Assert.False(late.IsCompleted);
        await Clock.FireAsync(TimeSpan.FromSeconds(20));
        await late.FailsWith(Http2ErrorKind.ConnectTimeout);
    }

    [Fact]
    public async Task A_server_that_accepts_and_says_nothing_loses_its_connection_with_the_call_and_gets_no_other()
    {
        var client = Start();
        using var cancellation = new CancellationTokenSource();
        var first = client.GetStringAsync("/", cancellation.Token);
        var silent = await Server.AcceptSilentlyAsync();
        await silent.ReadPrefaceAsync();
        await silent.ExpectRequestAsync();

        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(first.Soon);
        var next = client.GetStringAsync("/");
        await Clock.FireAsync(TimeSpan.FromMilliseconds(250));

        Assert.DoesNotContain(await silent.ReadToCloseAsync(), frame => frame.Type == Frames.HeadersType);
        await (await Server.AcceptAsync()).AnswerAsync();
        Assert.Equal("ok", await next.Soon());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_step_that_blocks_its_thread_does_not_outlast_the_connect_timeout(bool http2Only)
    {
        using var hold = new ManualResetEventSlim();
        var (late, _) = MemoryLink.CreatePair();
        var entered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

        var client = Start(new()
        {
            Http2Only = http2Only,
            TimeProvider = Clock,
            Proxy = null,
            ConnectCallback = (_, _) =>
            {
                entered.SetResult();
                hold.Wait(Waiting.Patience, CancellationToken.None);
                return new(late);
            },
        });

        var call = client.GetStringAsync("/");
        await entered.Task.Soon();
        await Clock.FireAsync(TimeSpan.FromSeconds(30));
        await call.FailsWith(Http2ErrorKind.ConnectTimeout);

        hold.Set();
        await late.Closed.Soon();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Disposal_ends_a_dial_and_its_call(bool http2Only)
    {
        var call = StartHolding(http2Only).GetStringAsync("/");
        var dial = await NextDialAsync();

        await Transport.DisposeAsync().AsTask().Soon();

        await dial.Cancelled.Soon();
        await call.FailsWith(Http2ErrorKind.Aborted);
    }

    private HttpClient StartHolding(bool http2Only = true) =>
        Start(new() { Http2Only = http2Only, Proxy = null, TimeProvider = Clock, SystemTime = Clock, ConnectCallback = HoldAsync });

    private async ValueTask<Stream> HoldAsync(DnsEndPoint endPoint, CancellationToken cancellation)
    {
        var dial = new HeldDial(Task.WhenAny(Task.Delay(Timeout.Infinite, cancellation)), new TaskCompletionSource());
        _dials.Writer.TryWrite(dial);
        await dial.Permission.Task.WaitAsync(cancellation);
        return await Server.ConnectAsync(endPoint, cancellation);
    }

    private Task<HeldDial> NextDialAsync() => _dials.Reader.ReadAsync().AsTask().Soon();

    private async Task<HeldDial> DialAndLeaveAsync(HttpClient client, TimeSpan after)
    {
        using var cancellation = new CancellationTokenSource();
        var call = client.GetStringAsync("/", cancellation.Token);
        var dial = await NextDialAsync();

        Clock.Advance(after);
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(call.Soon);
        return dial;
    }

    private async Task AssertServedByNextDialAsync(Task<string> call)
    {
        (await NextDialAsync()).Permission.SetResult();
        await (await Server.AcceptAsync()).AnswerAsync();
        Assert.Equal("ok", await call.Soon());
    }

    private sealed record HeldDial(Task Cancelled, TaskCompletionSource Permission);
}
