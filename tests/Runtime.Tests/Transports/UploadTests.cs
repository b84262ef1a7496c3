using System.Net;
using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class UploadTests : ScriptedPool
{
    [Fact]
    public async Task A_full_early_answer_followed_by_RST_STREAM_is_the_result()
    {
        var call = Start().PostAsync("/", new ByteArrayContent(new byte[1_000_000]));
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();

        await peer.SendAsync(Ok(1, "enough"), RstStream(1, Http2ErrorCode.NoError));

        Assert.Equal("enough", await (await call.Soon()).Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task An_early_success_without_RST_STREAM_still_gets_the_whole_body()
    {
        var body = Bytes.Random(200_000);
        var call = Start().PostAsync("/", new ByteArrayContent(body));
        var peer = await Server.AcceptAsync((InitialWindowSize, 0));
        await peer.ExpectRequestAsync();

        await peer.SendAsync(Ok(1));
        await peer.SyncAsync();
        await peer.SendAsync(WindowUpdate(0, body.Length), WindowUpdate(1, body.Length));

        Assert.Equal(body, await peer.ReadBodyAsync());
        Assert.True((await call.Soon()).IsSuccessStatusCode);
    }

    [Fact]
    public async Task An_upload_that_is_cut_after_an_early_success_is_no_success()
    {
        var call = Start().PostAsync("/", new ByteArrayContent(new byte[200_000]));
        var peer = await Server.AcceptAsync((InitialWindowSize, 0));
        await peer.ExpectRequestAsync();

        await peer.SendAsync(Ok(1));
        peer.Dispose();

        await call.FailsWith(Http2ErrorKind.ConnectionLost);
    }

    [Fact]
    public async Task An_early_error_ends_the_call_without_the_rest_of_the_body()
    {
        var call = Start().PostAsync("/", new ByteArrayContent(new byte[100]));
        var peer = await Server.AcceptAsync((InitialWindowSize, 0));
        await peer.ExpectRequestAsync();

        await peer.SendAsync(LastHeaders(1, ":status: 401"));

        Assert.Equal(HttpStatusCode.Unauthorized, (await call.Soon()).StatusCode);
        await peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);
    }

    [Theory]
    [InlineData("continue")]
    [InlineData("silence")]
    [InlineData("refusal")]
    public async Task With_Expect_the_body_waits_for_the_servers_word_or_a_second(string answer)
    {
        using var request = new HttpRequestMessage(HttpMethod.Put, "/") { Content = new StringContent("body"), Headers = { ExpectContinue = true } };
        var call = Start().SendAsync(request);
        var peer = await Server.AcceptAsync();
        Assert.Equal("100-continue", (await peer.ExpectRequestAsync())["expect"]);
        await Clock.WaitForTimerAsync(TimeSpan.FromSeconds(1));
        await peer.ExpectSilenceAsync();

        if (answer == "refusal")
        {
            await peer.SendAsync(LastHeaders(1, ":status: 417"));
            Assert.Equal(HttpStatusCode.ExpectationFailed, (await call.Soon()).StatusCode);
            await peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);
            return;
        }

        await (answer == "continue" ? peer.SendAsync(Headers(1, ":status: 100")) : Clock.FireAsync(TimeSpan.FromSeconds(1)));
        Assert.Equal("body", (await peer.ReadBodyAsync()).AsText());
        await peer.SendAsync(Ok(1));
        Assert.True((await call.Soon()).IsSuccessStatusCode);
    }

    [Fact]
    public async Task A_source_that_fails_resets_the_stream_and_its_exception_reaches_the_caller()
    {
        var failure = new FormatException();

        var call = Start().PostAsync("/", new WrittenContent(async stream =>
        {
            await stream.WriteAsync(Bytes.Of("half"));
            throw failure;
        }));

        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();

        Assert.False((await peer.ExpectAsync(DataType)).EndsStream);
        await peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);
        Assert.Same(failure, await Assert.ThrowsAsync<FormatException>(call.Soon));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    public async Task Content_that_contradicts_its_length_fails_the_call(int declared)
    {
        var call = Start().PostAsync("/", new StringContent("four") { Headers = { ContentLength = declared } });
        var peer = await Server.AcceptAsync();

        await call.FailsWith(Http2ErrorKind.InvalidRequest);

        Assert.DoesNotContain(await peer.SyncAsync(), frame => frame.EndsStream);
    }

    [Fact]
    public async Task Fields_of_HTTP_1_are_translated()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/") { Headers = { Host = "virtual.test", ConnectionClose = true } };
        request.Headers.TryAddWithoutValidation("Accept", ["a/b", "c/d"]);
        var call = Start().SendAsync(request);

        var sent = await (await Server.AcceptAsync()).AnswerAsync();

        Assert.Equal(("virtual.test", null, null), (sent[":authority"], sent["host"], sent["connection"]));
        Assert.Equal(("a/b, c/d", "0", true), (sent["accept"], sent["content-length"], sent.EndsStream));
        Assert.Equal(HttpVersion.Version20, (await call.Soon()).Version);
    }

    [Fact]
    public async Task A_cut_body_is_an_IOException_from_a_stream_and_keeps_its_kind_when_buffered()
    {
        var client = Start();
        var buffered = client.GetByteArrayAsync("/");
        var peer = await Server.AcceptAsync();
        await peer.ExpectRequestAsync();
        var streamed = client.GetStreamAsync("/");
        await peer.ExpectRequestAsync();

        await peer.SendAsync(Headers(1, ":status: 200"), Headers(3, ":status: 200"));
        peer.Dispose();

        await buffered.FailsWith(Http2ErrorKind.ConnectionLost);
        var error = await Assert.ThrowsAsync<HttpIOException>(async () => await (await streamed).ReadAllAsync());
        Assert.Equal(Http2ErrorKind.ConnectionLost, Assert.IsType<Http2Exception>(error.InnerException).Kind);
    }
}
