using static Plait.Tests.Frames;

namespace Plait.Tests;

/// <summary>Calls on a connection whose server has not sent its SETTINGS yet.</summary>
public sealed class EarlyCallTests : ScriptedPool
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    [Fact]
    public async Task Safe_calls_follow_the_preface_and_leave_the_HPACK_table_alone()
    {
        var client = Start();
        var calls = Enumerable.Range(0, 3).Select(_ => client.GetStringAsync("/")).ToList();
        var peer = await AcceptPrefaceAsync();

        SentFrame[] requests = [await peer.ExpectRequestAsync(), await peer.ExpectRequestAsync(), await peer.ExpectRequestAsync()];
        await peer.SendAsync(Settings((HeaderTableSize, 0)), Ok(1), Ok(3), Ok(5));

        Assert.Equal(["ok", "ok", "ok"], await Task.WhenAll(calls).Soon());
        Assert.All(requests, request => Assert.Equal(requests[0].Payload, request.Payload));
    }

    [Fact]
    public async Task One_other_call_goes_after_a_moment_and_the_rest_wait_for_the_SETTINGS_that_it_prompts()
    {
        var client = Start();
        var calls = new[] { client.DeleteTextAsync("/first"), client.DeleteTextAsync("/second") };
        var peer = await AcceptPrefaceAsync();

        await Clock.FireAsync(Patience);
        Assert.Equal("/first", (await peer.ExpectRequestAsync())[":path"]);
        await peer.SendAsync(Settings((MaxConcurrentStreams, 1)));
        await peer.ExpectSilenceAsync();

        await peer.SendAsync(Ok(1));
        await peer.AnswerAsync();
        Assert.Equal(["ok", "ok"], await Task.WhenAll(calls).Soon());
    }

    [Theory]
    [InlineData("GET", true)]
    [InlineData("DELETE", false)]
    public async Task If_the_dial_then_fails_only_a_safe_call_may_be_sent_again_and_none_is(string method, bool isSafeToResend)
    {
        var call = Start().SendAsync(new HttpRequestMessage(new HttpMethod(method), "/"));
        var peer = await AcceptPrefaceAsync();
        await Clock.FireAsync(Patience);
        await peer.ExpectRequestAsync();

        peer.Dispose();

        Assert.Equal(isSafeToResend, (await call.FailsWith(Http2ErrorKind.ConnectFailed)).IsSafeToResend);
        Assert.Equal(1, Server.Dials);
    }

    [Fact]
    public async Task A_call_that_went_early_is_not_safe_to_resend_after_the_connect_timeout()
    {
        var call = Start().DeleteAsync("/");
        var peer = await AcceptPrefaceAsync();
        await Clock.FireAsync(Patience);
        await peer.ExpectRequestAsync();

        Clock.Advance(TimeSpan.FromSeconds(30));

        Assert.False((await call.FailsWith(Http2ErrorKind.ConnectTimeout)).IsSafeToResend);
    }

    [Theory]
    [InlineData(Http2ErrorCode.RefusedStream)]
    [InlineData(Http2ErrorCode.ProtocolError)]
    public async Task A_call_that_turns_out_to_be_over_the_limit_is_sent_again_at_no_cost(Http2ErrorCode code)
    {
        var client = Start(maxConnections: 1, maxResends: 0);
        var calls = new[] { client.GetStringAsync("/within"), client.GetStringAsync("/over") };
        var peer = await AcceptPrefaceAsync();
        await peer.ExpectRequestAsync();
        await peer.ExpectRequestAsync();

        await peer.SendAsync(Settings((MaxConcurrentStreams, 1)), RstStream(3, code), RstStream(1, Http2ErrorCode.ProtocolError));

        await calls[0].FailsWith(Http2ErrorKind.StreamReset);
        Assert.Equal("/over", (await peer.AnswerAsync())[":path"]);
        Assert.Equal("ok", await calls[1].Soon());
    }

    [Fact]
    public async Task A_call_with_large_headers_waits_for_the_limit()
    {
        var request = new HttpRequestMessage(HttpMethod.Get, "/") { Headers = { { "x-large", new string('x', 70_000) } } };
        var call = Start().SendAsync(request);
        var peer = await AcceptPrefaceAsync();
        await Clock.WaitForTimerAsync(Patience);

        await peer.SendAsync(Settings((MaxHeaderListSize, 32_768)));

        await call.FailsWith(Http2ErrorKind.InvalidRequest);
        await peer.ExpectSilenceAsync();
    }

    [Fact]
    public async Task A_short_connect_timeout_shortens_the_moment()
    {
        var options = new Http2Options { Http2Only = true, ConnectCallback = Server.ConnectAsync, TimeProvider = Clock, SystemTime = Clock, ConnectTimeout = Patience };
        var call = Start(options).DeleteTextAsync("/");
        var peer = await AcceptPrefaceAsync();

        await Clock.FireAsync(Patience / 4);
        await peer.SendAsync(Settings(), Ok((await peer.ExpectRequestAsync()).StreamId));

        Assert.Equal("ok", await call.Soon());
    }

    [Fact]
    public async Task An_extended_CONNECT_waits_for_the_SETTINGS_that_allow_it()
    {
        var request = new HttpRequestMessage(HttpMethod.Connect, "/") { Headers = { Protocol = "connect-udp" } };
        var call = Start().SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        var peer = await AcceptPrefaceAsync();
        await Clock.FireAsync(Patience);

        await peer.SendAsync(Settings((EnableConnectProtocol, 1)));
        await peer.SendAsync(Headers((await peer.ExpectRequestAsync()).StreamId, ":status: 200"));

        Assert.True((await call.Soon()).IsSuccessStatusCode);
    }

    private async Task<ScriptedPeer> AcceptPrefaceAsync()
    {
        var peer = await Server.AcceptSilentlyAsync();
        await peer.ReadPrefaceAsync();
        return peer;
    }
}
