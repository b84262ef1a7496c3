using System.Net;
using System.Net.WebSockets;
using Plait.Testing;

namespace Plait.Tests;

/// <summary>What the author of a test sees of the test server.</summary>
public sealed class ScriptingTests : IDisposable
{
    private readonly string _file = Path.GetTempFileName();

    public void Dispose() => File.Delete(_file);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_route_answers_json_in_memory_and_the_request_is_kept(bool usesTls)
    {
        await using var server = Http2TestServer.InMemory(new TestRoutes().Answer("POST /pets", new { PetId = 7 }, 201).HandleAsync, new() { UseTls = usesTls });

        using var response = await ClientOf(server).PostAsync("/pets?a=b", new StringContent("Rex"));

        Assert.Equal((HttpStatusCode.Created, """{"petId":7}"""), (response.StatusCode, await response.Content.ReadAsStringAsync()));
        Assert.Equal(("POST /pets?a=b", "Rex"), ($"{server.Requests[0]}", server.Requests[0].Text));
    }

    [Fact]
    public async Task An_unmatched_request_gets_500_and_fails_the_disposal()
    {
        var server = Http2TestServer.InMemory(new TestRoutes().Answer("GET /pets", null).HandleAsync);

        using var response = await ClientOf(server).GetAsync("/pest");

        Assert.Equal(HttpStatusCode.InternalServerError, response.StatusCode);
        Assert.Contains("GET /pest: No route matches it. The routes are: GET /pets", Assert.Throws<AggregateException>(server.Dispose).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_client_of_http11_is_told_what_to_do()
    {
        await using var server = Http2TestServer.Listen(exchange => exchange.RespondAsync(204));
        using var http = new HttpClient();

        using var response = await http.GetAsync(server.Address);

        Assert.Equal(HttpStatusCode.HttpVersionNotSupported, response.StatusCode);
        Assert.Contains("prior knowledge", await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_handler_that_throws_in_the_body_resets_the_stream()
    {
        await using var server = Http2TestServer.InMemory(async exchange =>
        {
            await exchange.WriteAsync("half");
            throw new FormatException();
        });

        await ClientOf(server).GetAsync("/").FailsWith(Http2ErrorKind.StreamReset);

        Assert.IsType<FormatException>(Assert.Single(server.TakeFailures()).InnerException);
    }

    [Fact]
    public async Task A_dropped_WebSocket_is_no_failure()
    {
        await using var server = Http2TestServer.InMemory(exchange => exchange.AcceptWebSocket().ReceiveAsync(new byte[1], default), new() { Settings = new() });
        using var socket = new ClientWebSocket { Options = { HttpVersion = HttpVersion.Version20, HttpVersionPolicy = HttpVersionPolicy.RequestVersionExact } };
        await socket.ConnectAsync(new Uri("ws://localhost"), ClientOf(server), default).Soon();

        socket.Dispose();
        await Waiting.UntilAsync(() => server.Transport.GetConnections()[0].Statistics.ActiveStreams == 0);

        Assert.Empty(server.TakeFailures());
    }

    [Fact]
    public async Task A_handler_that_does_not_answer_is_a_failure()
    {
        await using var server = Http2TestServer.InMemory(_ => Task.CompletedTask);

        using var response = await ClientOf(server).GetAsync("/");

        Assert.Contains("without answering", Assert.Single(server.TakeFailures()).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, null, "0123456789")]
    [InlineData(7, null, "789")]
    [InlineData(7, 100L, "789")]
    [InlineData(10, null, "")]
    [InlineData(2, 0L, "")]
    public async Task A_range_ends_where_the_file_does(long offset, long? length, string expected)
    {
        await File.WriteAllTextAsync(_file, "0123456789");
        await using var server = Http2TestServer.Listen(exchange => exchange.RespondWithFileAsync(_file, offset, length));

        using var head = await ClientOf(server).SendAsync(new(HttpMethod.Head, "/"));

        Assert.Equal(expected.Length, head.Content.Headers.ContentLength);
        Assert.Equal(expected, await ClientOf(server).GetStringAsync("/"));
    }

    [Fact]
    public async Task A_file_that_cannot_be_read_resets_the_stream()
    {
        await File.WriteAllTextAsync(_file, "0123456789");
        await using var server = Http2TestServer.InMemory(exchange => exchange.RespondWithFileAsync(_file, prepare: _ => File.WriteAllText(_file, "0")));

        var error = await ClientOf(server).GetAsync("/").FailsWith(Http2ErrorKind.StreamReset);

        Assert.Equal(Http2ErrorCode.InternalError, error.ErrorCode);
    }

    [Fact]
    public async Task A_cut_comes_after_what_was_written()
    {
        await using var server = Http2TestServer.Listen(async exchange =>
        {
            await exchange.WriteAsync("half");
            exchange.CutConnection();
        });

        await using var body = await ClientOf(server).GetStreamAsync("/");

        Assert.Equal(4, await body.ReadAsync(new byte[10]));
        await Assert.ThrowsAnyAsync<IOException>(body.ReadAllAsync);
    }

    [Fact]
    public async Task After_GOAWAY_the_open_stream_is_answered_and_the_next_needs_a_new_connection()
    {
        await using var server = Http2TestServer.InMemory(exchange =>
        {
            exchange.GoAway();
            return exchange.RespondAsync(200, "last");
        });

        Assert.Equal("lastlast", await ClientOf(server).GetStringAsync("/") + await ClientOf(server).GetStringAsync("/"));
        Assert.All(server.Transport.GetConnections(), connection => Assert.True(connection.IsClosing));
    }

    [Fact]
    public async Task A_stall_ends_when_the_client_gives_up()
    {
        var stalled = new TaskCompletionSource<Task>();
        using var patience = new CancellationTokenSource();

        await using var server = Http2TestServer.InMemory(exchange =>
        {
            stalled.SetResult(exchange.StallAsync());
            return stalled.Task.Unwrap();
        });

        var call = ClientOf(server).GetAsync("/", patience.Token);
        var stall = await stalled.Task.Soon();
        Assert.False(stall.IsCompleted);
        await patience.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        await stall.Soon();
    }

    [Fact]
    public async Task What_is_recorded_has_its_limits()
    {
        await using var server = Http2TestServer.InMemory(new TestRoutes().Answer("PUT /", null).HandleAsync, new() { MaxRecordedRequests = 2, MaxRecordedBodySize = 2 });

        foreach (var body in new[] { "a", "bb", "ccc" })
        {
            await ClientOf(server).PutAsync("/", new StringContent(body));
        }

        Assert.Equal("bb", server.Requests[0].Text);
        Assert.Throws<InvalidOperationException>(() => server.Requests[1].Text);
    }

    private static HttpClient ClientOf(Http2TestServer server) => server.Transport.CreateClient(server.Address);
}
