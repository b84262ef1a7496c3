using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class PoolTests : ScriptedPool
{
    [Fact]
    public async Task First_callers_share_one_dial_and_one_of_them_may_give_up()
    {
        var client = Start();
        using var cancellation = new CancellationTokenSource();
        var quitter = client.DeleteTextAsync("/quitter", cancellation.Token);
        var others = Enumerable.Range(0, 20).Select(number => client.DeleteTextAsync($"/{number}")).ToList();
        var peer = await Server.AcceptSilentlyAsync();

        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(quitter.Soon);
        await peer.HandshakeAsync();

        for (var number = 0; number < others.Count; number++)
        {
            Assert.Equal($"/{number}", (await peer.AnswerAsync($"answer {number}"))[":path"]);
            Assert.Equal($"answer {number}", await others[number].Soon());
        }

        Assert.Equal(1, Server.Dials);
    }

    [Fact]
    public async Task At_the_limit_it_opens_connections_up_to_the_cap_and_then_queues_in_order()
    {
        var client = Start(maxConnections: 2);
        var calls = Enumerable.Range(0, 4).Select(number => client.DeleteTextAsync($"/{number}")).ToList();

        var first = await Server.AcceptAsync((MaxConcurrentStreams, 1));
        var second = await Server.AcceptAsync((MaxConcurrentStreams, 1));
        Assert.Equal("/0", (await first.ExpectRequestAsync())[":path"]);
        Assert.Equal("/1", (await second.ExpectRequestAsync())[":path"]);
        await first.ExpectSilenceAsync();

        await second.SendAsync(Ok(1));
        Assert.Equal("/2", (await second.AnswerAsync())[":path"]);
        Assert.Equal("/3", (await second.AnswerAsync())[":path"]);
        await first.SendAsync(Ok(1));

        await Task.WhenAll(calls).Soon();
        Assert.Equal(2, Server.Dials);
    }

    [Fact]
    public async Task The_stream_limit_is_honoured_as_it_changes_and_at_zero()
    {
        var client = Start(maxConnections: 1);
        var calls = Enumerable.Range(0, 3).Select(_ => client.DeleteTextAsync("/")).ToList();
        var peer = await Server.AcceptAsync((MaxConcurrentStreams, 0));
        await peer.ExpectSilenceAsync();

        await peer.SendAsync(Settings((MaxConcurrentStreams, 2)));
        await peer.ExpectRequestAsync();
        await peer.ExpectRequestAsync();

        await peer.SendAsync(Settings((MaxConcurrentStreams, 1)), Ok(1));
        await calls[0].Soon();
        await peer.ExpectSilenceAsync();

        await peer.SendAsync(Ok(3));
        await peer.AnswerAsync();
        await Task.WhenAll(calls).Soon();
    }

    [Fact]
    public async Task The_clients_own_cap_holds_and_a_cancelled_call_frees_its_place()
    {
        var client = Start(maxConnections: 1, maxStreams: 1);
        using var cancellation = new CancellationTokenSource();
        var first = client.GetStringAsync("/", cancellation.Token);
        var second = client.GetStringAsync("/");
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();
        await peer.ExpectSilenceAsync();

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(first.Soon);
        await peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);
        await peer.AnswerAsync();
        Assert.Equal("ok", await second.Soon());
    }

    [Fact]
    public async Task A_failed_extra_dial_does_not_fail_calls_that_a_working_connection_will_serve()
    {
        var client = Start();
        var calls = new[] { client.DeleteTextAsync("/"), client.DeleteTextAsync("/") };
        var peer = await Server.AcceptAsync((MaxConcurrentStreams, 1));

        (await Server.AcceptSilentlyAsync()).Dispose();
        await Clock.WaitForTimerAsync(TimeSpan.FromSeconds(1));
        await peer.AnswerAsync();
        await peer.AnswerAsync();

        Assert.Equal(["ok", "ok"], await Task.WhenAll(calls).Soon());
    }

    [Fact]
    public async Task The_connect_timeout_covers_the_wait_for_SETTINGS()
    {
        var call = Start().GetStringAsync("/");
        var peer = await Server.AcceptSilentlyAsync();

        await Clock.FireAsync(TimeSpan.FromSeconds(30));

        Assert.True((await call.FailsWith(Http2ErrorKind.ConnectTimeout)).IsSafeToResend);
        await peer.ClientLink.Closed.Soon();
    }

    [Fact]
    public async Task The_connect_timeout_holds_against_a_callback_that_ignores_its_token()
    {
        var late = new TaskCompletionSource<Stream>();
        var call = Start(new() { Http2Only = true, TimeProvider = Clock, ConnectCallback = (_, _) => new(late.Task) }).GetStringAsync("/");

        await Clock.FireAsync(TimeSpan.FromSeconds(30));
        await call.FailsWith(Http2ErrorKind.ConnectTimeout);

        var (link, _) = MemoryLink.CreatePair();
        late.SetResult(link);
        await link.Closed.Soon();
    }

    [Theory]
    [InlineData(SocketError.HostNotFound, Http2ErrorKind.NameResolution, HttpRequestError.NameResolutionError)]
    [InlineData(SocketError.ConnectionRefused, Http2ErrorKind.ConnectFailed, HttpRequestError.ConnectionError)]
    public async Task A_failed_dial_has_its_kind_and_is_not_remembered(SocketError cause, Http2ErrorKind kind, HttpRequestError category)
    {
        var isDown = true;
        var client = Start(new() { Http2Only = true, ConnectCallback = (to, token) => isDown ? throw new SocketException((int)cause) : Server.ConnectAsync(to, token) });

        Assert.Equal(category, (await client.GetStringAsync("/").FailsWith(kind)).HttpRequestError);

        isDown = false;
        var call = client.GetStringAsync("/");
        await (await Server.AcceptAsync()).AnswerAsync();
        Assert.Equal("ok", await call.Soon());
    }

    [Fact]
    public async Task An_idle_connection_is_closed_but_not_one_with_a_silent_stream()
    {
        var call = Start().GetStringAsync("/");
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();
        await peer.SyncAsync();

        await Clock.FireAsync(TimeSpan.FromMinutes(1));
        Clock.Advance(TimeSpan.FromSeconds(20));
        await peer.SendAsync(Ok(1));
        await call.Soon();

        Clock.Advance(TimeSpan.FromSeconds(59));
        await peer.ExpectSilenceAsync();
        Clock.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(GoAwayType, Assert.Single(await peer.ReadToCloseAsync()).Type);
        await Waiting.UntilAsync(() => Transport.GetConnections().Count == 0);
    }

    [Fact]
    public async Task An_old_connection_finishes_its_calls_while_new_ones_dial_again()
    {
        var client = Start(maxConnections: 1);
        var slow = client.GetStringAsync("/");
        var old = await Server.AcceptAsync();
        await old.ExpectRequestAsync();
        await old.SyncAsync();

        await Clock.FireAsync(TimeSpan.FromMinutes(15));
        var quick = client.GetStringAsync("/");
        await (await Server.AcceptAsync()).AnswerAsync("new");

        Assert.Equal("new", await quick.Soon());
        Assert.Equal([true, false], Transport.GetConnections().Select(connection => connection.IsClosing));
        await old.SendAsync(Ok(1, "old"));
        Assert.Equal("old", await slow.Soon());
        await old.ClientLink.Closed.Soon();
    }

    [Fact]
    public async Task Running_out_of_stream_ids_rolls_over_to_a_new_connection()
    {
        var client = Start(maxConnections: 1, firstStreamId: int.MaxValue - 2);
        var calls = Enumerable.Range(0, 3).Select(_ => client.GetStringAsync("/")).ToList();

        var first = await Server.AcceptAsync();
        Assert.Equal(int.MaxValue - 2, (await first.AnswerAsync()).StreamId);
        Assert.Equal(int.MaxValue, (await first.AnswerAsync()).StreamId);
        await (await Server.AcceptAsync()).AnswerAsync();

        Assert.Equal(["ok", "ok", "ok"], await Task.WhenAll(calls).Soon());
        await first.ClientLink.Closed.Soon();
    }

    [Fact]
    public async Task Each_origin_has_its_own_connection_and_idle_ones_can_be_closed()
    {
        var client = Start();
        var busy = client.GetStringAsync("http://a.test/");
        var first = await Server.AcceptAsync();
        await first.ExpectRequestAsync();

        var done = client.GetStringAsync("http://b.test:81/");
        var second = await Server.AcceptAsync();
        Assert.Equal("b.test:81", (await second.AnswerAsync())[":authority"]);
        await done.Soon();

        Transport.CloseIdleConnections();

        await second.ClientLink.Closed.Soon();
        await first.SendAsync(Ok(1));
        Assert.Equal("ok", await busy.Soon());
    }

    [Fact]
    public async Task Disposing_fails_open_and_waiting_calls_and_refuses_new_ones()
    {
        var client = Start(maxStreams: 1);
        var open = client.GetStringAsync("/");
        var waiting = client.GetStringAsync("/");
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();
        var dialling = await Server.AcceptSilentlyAsync();

        await Transport.DisposeAsync().AsTask().Soon();

        Assert.False((await open.FailsWith(Http2ErrorKind.Aborted)).IsSafeToResend);
        Assert.True((await waiting.FailsWith(Http2ErrorKind.Aborted)).IsSafeToResend);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => client.GetStringAsync("/"));
        Assert.Equal(GoAwayType, (await peer.ReadToCloseAsync())[^1].Type);
        await dialling.ClientLink.Closed.Soon();
    }

    [Fact]
    public async Task An_invalid_request_does_not_even_dial()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/");
        request.Headers.TryAddWithoutValidation("a", "b\u0001");

        await Start().SendAsync(request).FailsWith(Http2ErrorKind.InvalidRequest);

        Assert.Equal(0, Server.Dials);
    }

    [Fact]
    public async Task A_response_that_is_dropped_unread_frees_its_stream_when_it_is_collected()
    {
        var dropped = SendAndDropAsync(Start());
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();
        await peer.SendAsync(Headers(1, ":status: 200"));
        await dropped.Soon();

        var reset = peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);
        await Waiting.UntilAsync(() => Collect() && reset.IsCompleted);
        await reset;

        static async Task SendAndDropAsync(HttpClient client) => await client.GetAsync("/", HttpCompletionOption.ResponseHeadersRead);
    }

    [Fact]
    public async Task Callbacks_and_continuations_have_their_callers_context_and_the_connection_keeps_none()
    {
        var local = new AsyncLocal<object>();
        var seen = new List<string?>();

        var client = Start(new()
        {
            Http2Only = true,
            KeepAliveInterval = TimeSpan.FromHours(1),
            ConnectCallback = async (to, token) =>
            {
                await Task.Yield();
                seen.Add($"dial {local.Value} {Activity.Current?.OperationName}");
                return await Server.ConnectAsync(to, token);
            },
        });

        var (first, firstValue) = Call("first");
        var peer = await Server.AcceptAsync();
        await AnswerAsync(first);
        await AnswerAsync(Call("second").Done);

        Assert.Equal(["dial first first", "body first first", "after first first", "body second second", "after second second"], seen);
        await Waiting.UntilAsync(() => Collect() && !firstValue.IsAlive);
        Assert.Single(Transport.GetConnections());

        async Task AnswerAsync(Task call)
        {
            var request = await peer.ExpectRequestAsync();
            await peer.ReadBodyAsync();
            await peer.SendAsync(Ok(request.StreamId));
            await call.Soon();
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        (Task Done, WeakReference Value) Call(string name)
        {
            var value = new System.Text.StringBuilder(name);
            var done = new TaskCompletionSource();

            Task.Run(async () =>
            {
                local.Value = value;
                using var activity = new Activity(name).Start();
                using var content = new WrittenContent(_ => Note("body"));
                using var response = await client.PostAsync("/", content);
                await Note("after");
            }).ContinueWith(call => done.SetFromTask(call), TaskScheduler.Default);

            return (done.Task, new WeakReference(value));
        }

        Task Note(string place)
        {
            seen.Add($"{place} {local.Value} {Activity.Current?.OperationName}");
            return Task.CompletedTask;
        }
    }

    [Fact]
    public async Task A_caller_that_blocks_in_its_continuation_holds_up_no_other_call()
    {
        var client = Start();
        var second = new TaskCompletionSource();

        var blocker = Task.Run(async () =>
        {
            await client.GetStringAsync("/").ConfigureAwait(false);
            return second.Task.Wait(Waiting.Patience);
        });

        var peer = await Server.AcceptAsync();
        await peer.AnswerAsync();
        var other = client.GetAsync("/");
        await peer.AnswerAsync();

        Assert.Equal(HttpStatusCode.OK, (await other.Soon()).StatusCode);
        second.SetResult();
        Assert.True(await blocker);
    }

    private static bool Collect()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return true;
    }
}
