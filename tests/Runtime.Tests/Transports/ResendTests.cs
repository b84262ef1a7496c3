using System.Net.Http.Json;
using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class ResendTests : ScriptedPool
{
    [Fact]
    public async Task After_GOAWAY_a_call_above_the_last_id_is_resent_and_one_below_it_finishes()
    {
        var client = Start();
        var kept = client.GetStringAsync("/kept");
        var old = await Server.AcceptAsync();
        await old.ExpectRequestAsync();
        var moved = client.PostAsync("/moved", new StringContent("payload"));
        await old.ExpectRequestAsync();

        await old.SendAsync(GoAway(1));

        var fresh = await Server.AcceptAsync();
        Assert.Equal("/moved", (await fresh.ExpectRequestAsync())[":path"]);
        Assert.Equal("payload", (await fresh.ReadBodyAsync()).AsText());
        await fresh.SendAsync(Ok(1));
        await old.SendAsync(Ok(1, "from the old one"));

        Assert.True((await moved.Soon()).IsSuccessStatusCode);
        Assert.Equal("from the old one", await kept.Soon());
    }

    [Theory]
    [InlineData("string")]
    [InlineData("json")]
    [InlineData("seekable stream")]
    [InlineData("small custom content")]
    public async Task A_refused_stream_is_resent_with_its_whole_body(string kind)
    {
        var writes = 0;

        using HttpContent content = kind switch
        {
            "string" => new StringContent("[1]"),
            "json" => JsonContent.Create(new[] { 1 }),
            "seekable stream" => new StreamContent(new MemoryStream(Bytes.Of("..[1]")) { Position = 2 }),
            _ => new WrittenContent(stream => stream.WriteAsync(Bytes.Of($"[{++writes}]")).AsTask()),
        };

        var call = Start().PostAsync("/", content);
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();
        await peer.ReadBodyAsync();

        await peer.SendAsync(RstStream(1, Http2ErrorCode.RefusedStream));

        await peer.ExpectRequestAsync();
        Assert.Equal("[1]", (await peer.ReadBodyAsync()).AsText());
        await peer.SendAsync(Ok(3));
        Assert.True((await call.Soon()).IsSuccessStatusCode);
    }

    [Fact]
    public async Task A_body_that_cannot_be_replayed_is_not_resent_but_the_caller_learns_that_it_may()
    {
        var call = Start().PostAsync("/", new StreamContent(new UnseekableStream(Bytes.Of("once"))));
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();
        await peer.ReadBodyAsync();

        await peer.SendAsync(RstStream(1, Http2ErrorCode.RefusedStream));

        Assert.True((await call.FailsWith(Http2ErrorKind.Refused)).IsSafeToResend);
        await peer.ExpectSilenceAsync();
    }

    [Theory]
    [InlineData("reset", Http2ErrorKind.StreamReset)]
    [InlineData("dropped", Http2ErrorKind.ConnectionLost)]
    [InlineData("dropped at the last id of GOAWAY", Http2ErrorKind.ConnectionLost)]
    [InlineData("refused after 1xx", Http2ErrorKind.Refused)]
    [InlineData("disowned after its response began", Http2ErrorKind.Refused)]
    public async Task Not_even_a_GET_is_resent_when_the_server_may_have_acted_on_it(string fate, Http2ErrorKind kind)
    {
        var call = Start().GetStringAsync("/");
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();

        await peer.SendAsync(fate switch
        {
            "reset" => [RstStream(1, Http2ErrorCode.InternalError)],
            "dropped" => [],
            "dropped at the last id of GOAWAY" => [GoAway(1)],
            "refused after 1xx" => [Headers(1, ":status: 103"), RstStream(1, Http2ErrorCode.RefusedStream)],
            _ => [Headers(1, ":status: 200"), GoAway(0)],
        });

        peer.Dispose();

        Assert.False((await call.FailsWith(kind)).IsSafeToResend);
        Assert.Equal(1, Server.Dials);
    }

    [Fact]
    public async Task A_call_that_was_never_written_is_resent_and_one_that_may_have_been_is_not()
    {
        var client = Start();
        var warmUp = client.GetStringAsync("/");
        var old = await Server.AcceptAsync();
        await old.AnswerAsync();
        await warmUp.Soon();
        await old.SyncAsync();

        var writes = old.ClientLink.Writes;
        old.ClientLink.WriteGate = new TaskCompletionSource().Task;
        var inWrite = client.GetStringAsync("/in-write");
        await Waiting.UntilAsync(() => old.ClientLink.Writes > writes);
        var queued = client.GetStringAsync("/queued");

        old.Dispose();

        Assert.False((await inWrite.FailsWith(Http2ErrorKind.ConnectionLost)).IsSafeToResend);
        Assert.Equal("/queued", (await (await Server.AcceptAsync()).AnswerAsync())[":path"]);
        Assert.Equal("ok", await queued.Soon());
        await Clock.FireAsync(TimeSpan.FromSeconds(2));
    }

    [Fact]
    public async Task A_server_that_always_refuses_is_given_up_on_with_pauses_in_between()
    {
        var call = Start(maxResends: 4).GetStringAsync("/");
        var peer = await Server.AcceptAsync();

        foreach (var pause in new[] { 0, 0, 8, 16, 0 })
        {
            await peer.SendAsync(RstStream((await peer.ExpectRequestAsync()).StreamId, Http2ErrorCode.RefusedStream));
            await (pause == 0 ? Task.CompletedTask : Clock.FireAsync(TimeSpan.FromMilliseconds(pause)));
        }

        await call.FailsWith(Http2ErrorKind.Refused);
        await peer.ExpectSilenceAsync();
    }

    [Fact]
    public async Task A_server_that_closes_every_connection_at_once_is_given_up_on()
    {
        var call = Start(maxResends: 2).GetStringAsync("/");

        for (var attempt = 0; attempt < 3; attempt++)
        {
            var peer = await Server.AcceptSilentlyAsync();
            await peer.SendAsync(Settings(), GoAway(0, debugText: "draining"));
        }

        Assert.Equal("draining", (await call.FailsWith(Http2ErrorKind.Refused)).DebugText);
        Assert.Equal(3, Server.Dials);
    }

    [Fact]
    public async Task A_server_that_serves_one_call_a_connection_serves_all_in_the_end()
    {
        var client = Start(maxConnections: 1);
        var calls = Enumerable.Range(0, 60).Select(number => client.GetStringAsync($"/{number}")).ToList();

        foreach (var _ in calls)
        {
            var peer = await Server.AcceptAsync();
            var request = await peer.ExpectRequestAsync();
            await peer.SendAsync(GoAway(1), Ok(1, request[":path"]!));
        }

        Assert.Equal(Enumerable.Range(0, 60).Select(number => $"/{number}"), await Task.WhenAll(calls).Soon());
    }
}
