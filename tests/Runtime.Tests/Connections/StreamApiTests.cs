using System.Net;
using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class StreamApiTests
{
    [Fact]
    public async Task A_request_has_its_pseudo_headers_first_and_its_names_in_lower_case()
    {
        await using var talk = await Conversation.StartAsync();

        using var stream = await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/a?b=c") { Headers = [new("X-Name", "Zoë")] });

        var request = await talk.Peer.ExpectRequestAsync();
        Assert.Equal([new(":method", "GET"), new(":scheme", "http"), new(":authority", "scripted.test"), new(":path", "/a?b=c"), new("x-name", "Zoë")], request.Fields);
        Assert.True(request.EndsStream);
    }

    [Fact]
    public async Task Bodies_flow_both_ways_at_once_and_end_with_trailers()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.PostAsync();
        var buffer = new byte[10];

        await talk.Peer.SendAsync(Headers(1, ":status: 200", "a: 1", "a: 2"), Data(1, "first"));
        var head = await stream.GetResponseAsync().Soon();
        Assert.Equal((HttpStatusCode.OK, "1, 2"), (head.StatusCode, head.Headers["A"]));
        Assert.Equal(5, await stream.ReadAsync(buffer));

        await stream.WriteAsync("reply"u8.ToArray());
        await stream.CompleteAsync([new("Checksum", "42")]);
        Assert.Equal("reply", (await talk.Peer.ExpectAsync(DataType)).Content.AsText());
        var trailers = await talk.Peer.ExpectAsync(HeadersType);
        Assert.Equal(("42", true), (trailers["checksum"], trailers.EndsStream));

        await talk.Peer.SendAsync(Data(1, "second"), LastHeaders(1, "grpc-status: 0"));
        Assert.Equal("second", await stream.ReadTextAsync());
        Assert.Equal("0", stream.Trailers["grpc-status"]);
    }

    [Fact]
    public async Task Informational_responses_are_seen_before_the_final_one()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.PostAsync(new HeaderField("expect", "100-continue"));
        await using var informational = stream.ReadInformationalAsync().GetAsyncEnumerator();

        await talk.Peer.SendAsync(Headers(1, ":status: 103", "link: </a.css>"), Headers(1, ":status: 100"));
        Assert.True(await informational.MoveNextAsync());
        Assert.Equal("</a.css>", informational.Current.Headers["link"]);
        Assert.True(await informational.MoveNextAsync());
        Assert.Equal(HttpStatusCode.Continue, informational.Current.StatusCode);

        await talk.Peer.SendAsync(LastHeaders(1, ":status: 204"));
        Assert.False(await informational.MoveNextAsync());
        Assert.Equal(HttpStatusCode.NoContent, (await stream.GetResponseAsync()).StatusCode);
    }

    [Fact]
    public async Task A_reset_sends_its_code_and_fails_the_reader()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();
        var reading = stream.ReadTextAsync();

        stream.Reset(Http2ErrorCode.InternalError);

        await talk.Peer.ExpectResetAsync(1, Http2ErrorCode.InternalError);
        await reading.FailsWith(Http2ErrorKind.Aborted);
    }

    [Fact]
    public async Task What_arrived_before_a_reset_is_read_before_the_failure()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Headers(1, ":status: 200"), Data(1, "part"), RstStream(1, (Http2ErrorCode)0xDEADBEEF));
        await talk.Peer.SyncAsync();

        Assert.Equal(4, await stream.ReadAsync(new byte[10]));
        var error = await stream.ReadTextAsync().FailsWith(Http2ErrorKind.StreamReset);
        Assert.Equal(((Http2ErrorCode?)0xDEADBEEF, false), (error.ErrorCode, error.IsSafeToResend));
    }

    [Fact]
    public async Task A_cancelled_read_leaves_the_stream_usable()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();
        using var cancellation = new CancellationTokenSource();

        var reading = stream.ReadAsync(new byte[1], cancellation.Token).AsTask();
        await Assert.ThrowsAsync<InvalidOperationException>(() => stream.ReadAsync(new byte[1]).AsTask());
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(reading.Soon);
        await talk.Peer.SendAsync(Ok(1, "late"));
        Assert.Equal("late", await stream.ReadTextAsync());
    }

    [Fact]
    public async Task A_cancelled_write_resets_the_stream()
    {
        await using var talk = await Conversation.StartAsync(null, (InitialWindowSize, 0));
        using var stream = await talk.PostAsync();
        using var cancellation = new CancellationTokenSource();

        var writing = stream.WriteAsync(new byte[1], cancellation.Token).AsTask();
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(writing.Soon);
        await talk.Peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);
    }

    [Fact]
    public async Task Disposing_with_bytes_unread_does_not_look_like_the_end_of_the_body()
    {
        await using var talk = await Conversation.StartAsync();
        var stream = await talk.GetAsync();
        await talk.Peer.SendAsync(Ok(1));
        await talk.Peer.SyncAsync();

        stream.Dispose();

        await stream.ReadTextAsync().FailsWith(Http2ErrorKind.Aborted);
    }

    [Fact]
    public async Task Priority_goes_in_a_header_and_is_updated_by_a_frame()
    {
        await using var talk = await Conversation.StartAsync();

        using var stream = await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/") { Priority = new() { Urgency = 1, IsIncremental = true } });
        stream.UpdatePriority(new Http2Priority { Urgency = 7 });

        Assert.Equal("u=1, i", (await talk.Peer.ExpectRequestAsync())["priority"]);
        var update = await talk.Peer.ExpectAsync(0x10);
        Assert.Equal((0, 1u, "u=7"), (update.StreamId, update.Word(), update.Payload[4..].AsText()));
    }

    [Fact]
    public async Task Padding_fills_frames_to_a_multiple_of_the_block()
    {
        await using var talk = await Conversation.StartAsync(new() { PaddingBlockSize = 64 });

        using var stream = await talk.Connection.OpenStreamAsync(new(HttpMethod.Post, "/") { HasBody = true });
        await stream.WriteAsync("secret"u8.ToArray());

        Assert.Equal(64, (await talk.Peer.ExpectRequestAsync()).Payload.Length);
        var data = await talk.Peer.ExpectAsync(DataType);
        Assert.Equal((64, "secret"), (data.Payload.Length, data.Content.AsText()));
        Assert.Equal(65_535 - 64, talk.Connection.GetStatistics().SendWindow);
    }

    [Fact]
    public async Task Credentials_and_listed_fields_are_never_indexed()
    {
        await using var talk = await Conversation.StartAsync(new() { NeverIndexedFields = ["X-Api-Key"] });
        HeaderField[] headers =
        [
            new("Authorization", "a"), new("Cookie", "b"), new("Proxy-Authorization", "c"), new("x-api-key", "d"),
            new("x-once", "e") { IsNeverIndexed = true }, new("x-plain", "f"),
        ];

        using var stream = await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/") { Headers = headers });

        var neverIndexed = (await talk.Peer.ExpectRequestAsync()).Fields.Where(field => field.IsNeverIndexed).Select(field => field.Name);
        Assert.Equal(["authorization", "cookie", "proxy-authorization", "x-api-key", "x-once"], neverIndexed);
    }

    [Fact]
    public async Task A_large_header_section_is_sent_with_CONTINUATION()
    {
        await using var talk = await Conversation.StartAsync();
        var value = new string('~', 40_000);

        using var stream = await talk.Connection.OpenStreamAsync(new(HttpMethod.Get, "/") { Headers = [new("large", value)] });

        var request = await talk.Peer.ExpectRequestAsync();
        Assert.Equal((2, value), (request.Continuations, request["large"]));
    }

    [Fact]
    public async Task CONNECT_has_only_a_method_and_an_authority_and_gives_a_duplex_stream()
    {
        await using var talk = await Conversation.StartAsync();

        using var stream = await talk.Connection.OpenStreamAsync(new(HttpMethod.Connect, null) { Authority = "far.test:443" });
        await using var tunnel = stream.AsStream();

        Assert.Equal([new(":method", "CONNECT"), new(":authority", "far.test:443")], (await talk.Peer.ExpectRequestAsync()).Fields);
        await tunnel.WriteAsync("up"u8.ToArray());
        Assert.Equal("up", (await talk.Peer.ExpectAsync(DataType)).Content.AsText());

        await talk.Peer.SendAsync(Headers(1, ":status: 200", "content-length: 0"), Data(1, "down"), RstStream(1, Http2ErrorCode.ConnectError));
        Assert.Equal(4, await tunnel.ReadAsync(new byte[10]));
        var error = await Assert.ThrowsAsync<HttpProtocolException>(() => tunnel.ReadAsync(new byte[10]).AsTask());
        Assert.Equal((long)Http2ErrorCode.ConnectError, error.ErrorCode);
    }

    [Fact]
    public async Task A_pushed_response_is_read_like_any_other()
    {
        await using var talk = await Conversation.StartAsync(new() { Settings = new() { EnablePush = true } });
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Promise(2, "GET", "scripted.test"), Ok(2, "body { }"));

        var push = await talk.Connection.ReadPushesAsync().FirstAsync();
        Assert.Equal(("/style.css", "text/css", 1, 2), (push.Request.Path, push.Request.Headers.Single().Value, push.AssociatedStreamId, push.Stream.Id));
        Assert.Equal("body { }", await push.Stream.ReadTextAsync());
    }

    [Theory]
    [InlineData("POST", "scripted.test", Http2ErrorCode.ProtocolError)]
    [InlineData("GET", "other.test", Http2ErrorCode.RefusedStream)]
    public async Task A_push_that_is_unsafe_or_for_another_origin_is_turned_away(string method, string authority, Http2ErrorCode code)
    {
        await using var talk = await Conversation.StartAsync(new() { Settings = new() { EnablePush = true } });
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Promise(2, method, authority), Ok(2));

        await talk.Peer.ExpectResetAsync(2, code);
        await talk.AssertHealthyAsync();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Pushes_beyond_the_limit_are_refused_whether_they_are_open_or_unread(bool areAnswered)
    {
        await using var talk = await Conversation.StartAsync(new() { Settings = new() { EnablePush = true }, Limits = new() { MaxPushes = 1 } });
        using var stream = await talk.GetAsync();
        await talk.Peer.SendAsync(Promise(2, "GET", "scripted.test"), areAnswered ? Ok(2) : []);
        using var taken = areAnswered ? null : (await talk.Connection.ReadPushesAsync().FirstAsync()).Stream;

        await talk.Peer.SendAsync(Promise(4, "GET", "scripted.test"));

        await talk.Peer.ExpectResetAsync(4, Http2ErrorCode.RefusedStream);
    }

    private static byte[] Promise(int id, string method, string authority) =>
        PushPromise(1, id, $":method: {method}", ":scheme: http", $":authority: {authority}", ":path: /style.css", "accept: text/css");
}
