using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;

namespace Plait.Tests;

public sealed class ReconnectsOverHttp2() : ReconnectTests(Way.Http2);

public sealed class ReconnectsOverFallback() : ReconnectTests(Way.Fallback);

public sealed class ReconnectsOverHttpClient() : ReconnectTests(Way.HttpClient);

public abstract class ReconnectTests(Way way) : ClientSuite(way)
{
    private const string EventStream = "text/event-stream";

    private readonly ManualClock _clock = new();
    private readonly Channel<StreamDropped> _drops = Channel.CreateUnbounded<StreamDropped>();

    private StreamsClient Api => new(Address, new() { Transport = Transport, TimeProvider = _clock, Streams = Watched });

    private StreamOptions Watched => new() { OnDropped = drop => _drops.Writer.TryWrite(drop) };

    [Fact]
    public async Task The_connection_cases_of_the_web_platform_tests_pass()
    {
        var cases = JsonElement.Parse(File.ReadAllBytes(Prerequisites.Data("sse/wpt-connection.json"))).EnumerateArray().ToList();
        Assert.Equal(7, cases.Count);

        foreach (var connections in cases.Select(test => test.GetProperty("connections").EnumerateArray().ToList()))
        {
            Requests.Clear();
            Script([.. connections.Select(step => Body(step.GetProperty("input_base64").GetBytesFromBase64(), step.GetProperty("content_type").ToString()))]);
            var reading = RunAsync(Api.Events<string>());

            if (connections[0].GetProperty("outcome").ToString() == "fail")
            {
                await Assert.ThrowsAsync<ApiException>(() => reading);
                Assert.Single(Requests);
                continue;
            }

            var expected = connections.SelectMany(step => step.GetProperty("events").EnumerateArray())
                .Select(@event => (@event.GetProperty("type").ToString(), @event.GetProperty("data").ToString(), @event.GetProperty("lastEventId").ToString()));

            Assert.Equal(expected, (await reading).Items.Select(item => (item.EventType, item.Data, item.EventId ?? "")));
            Assert.Equal(connections.Select(step => step.GetProperty("request_last_event_id").GetString()), Requests.SkipLast(1).Select(request => request["last-event-id"]));
        }
    }

    [Fact]
    public async Task It_resumes_after_the_last_whole_event_at_the_servers_pace_until_204()
    {
        Script(Body("id: 1\ndata: a\n\nid: 2\ndata: cut"), Body("retry: 2500\n\nid: 2\ndata: b\n\nid\ndata: c\n\n"));

        var (items, drops) = await RunAsync(Api.Texts(Watched with { LastEventId = "0" }));

        Assert.Equal(["a", "b", "c"], items);
        Assert.Equal(["0", "1", null], Requests.Select(request => request["last-event-id"]));
        Assert.Equal([(null, 1000), (null, 2500)], drops.Select(drop => (drop.Error, drop.Delay.TotalMilliseconds)));
    }

    [Fact]
    public async Task Transient_failures_back_off_with_jitter_up_to_a_cap_and_an_event_starts_that_over()
    {
        RequestDelegate reset = context =>
        {
            context.Response.ContentLength = 10;
            return Body("cut")(context);
        };

        Script(Body("data: a\n\n"), Status(429), Status(502), Status(503), Status(504), reset, Status(503), Body("data: b\n\n"));

        var (items, drops) = await RunAsync(Api.Texts(Watched with { MaxReconnectDelay = TimeSpan.FromSeconds(20) }));

        Assert.Equal(["a", "b"], items);
        Assert.Equal((1, 1), (drops[0].Delay.TotalSeconds, drops[^1].Delay.TotalSeconds));
        Assert.All(drops[1..^1].Zip([2, 4, 8, 16, 20, 20]), pair => Assert.InRange(pair.First.Delay.TotalSeconds, pair.Second / 2.0, pair.Second));
        Assert.Contains(drops[1..^1], drop => drop.Delay.Milliseconds != 0);
        Assert.Equal((HttpStatusCode.TooManyRequests, 1), (Assert.IsType<ApiException>(drops[1].Error).StatusCode, drops[1].FailedReconnects));
        Assert.IsAssignableFrom<HttpRequestException>(drops[5].Error);
    }

    [Fact]
    public async Task Retry_After_is_honoured_in_seconds_and_as_a_date()
    {
        Script(Body("data: a\n\n"), Status(429, () => "120"), Status(503, () => _clock.GetUtcNow().AddMinutes(5).ToString("R", CultureInfo.InvariantCulture)));

        Assert.Equal([1, 120, 300], (await RunAsync(Api.Texts())).Drops.Select(drop => drop.Delay.TotalSeconds));
    }

    [Fact]
    public async Task A_server_that_asks_for_no_pause_and_gives_nothing_is_not_hammered()
    {
        Script(Body("retry: 0\n\n"), Body(""), Body(""), Body(""));

        Assert.All((await RunAsync(Api.Texts())).Drops.Zip([50, 100, 200, 400]), pair => Assert.True(pair.First.Delay.TotalMilliseconds >= pair.Second));
    }

    [Theory]
    [InlineData(404, null)]
    [InlineData(500, null)]
    [InlineData(200, "text/html")]
    public async Task A_lasting_failure_of_a_reconnect_throws(int status, string? contentType)
    {
        Script(Body("data: a\n\n"), context => Answer(context, status, contentType, Bytes.Of("why")));

        var error = await Assert.ThrowsAsync<ApiException>(() => RunAsync(Api.Texts()));

        Assert.Equal((status, "why", 2), ((int)error.StatusCode, error.Content, Requests.Count));
    }

    [Fact]
    public async Task Reconnects_can_be_limited()
    {
        Script(Body("data: a\n\n"), Status(503), Status(502), Body("data: never\n\n"));

        var error = await Assert.ThrowsAsync<ApiException>(() => RunAsync(Api.Texts(Watched with { MaxFailedReconnects = 2 })));

        Assert.Equal(HttpStatusCode.BadGateway, error.StatusCode);
    }

    [Fact]
    public async Task Each_reconnect_has_a_fresh_token_and_the_caller_sees_each_opening_before_its_items()
    {
        var fetches = 0;
        var log = new List<string>();
        var api = new StreamsClient(Address, new() { Transport = Transport, TimeProvider = _clock, TokenProvider = new(_ => Task.FromResult($"t{++fetches}")) });
        Script(Body("id: 1\ndata: a\n\n"), Body("data: b\n\n"));

        var options = Watched with
        {
            OnOpened = async (opened, _) =>
            {
                await Task.Yield();
                log.Add($"opened {opened.IsReconnect} {opened.LastEventId} {opened.Headers["content-type"]}");
            },
        };

        await RunAsync(api.Texts(options).Select(item =>
        {
            log.Add(item);
            return item;
        }));

        Assert.Equal([$"opened False  {EventStream}", "a", $"opened True 1 {EventStream}", "b"], log);
        Assert.Equal(["Bearer t1", "Bearer t2", "Bearer t3"], Requests.Select(request => request["authorization"]));
    }

    [Fact]
    public async Task A_POST_is_sent_again_only_if_it_asks_for_that()
    {
        Script(Body("data: a\n\n"));
        Assert.Empty((await RunAsync(Api.Posted("once"))).Drops);

        Script(Body("data: a\n\n"));
        await RunAsync(Api.PostedAgain("twice"));

        Assert.Equal(["once", "twice", "twice"], Requests.Select(request => request.Body.AsText()));
    }

    [Fact]
    public async Task A_stream_with_an_end_marker_resumes_until_it_has_seen_it()
    {
        Script(Body("id: 1\ndata: 1\n\n"), Body("data: 2\n\ndata: [DONE]\n\n"));

        Assert.Equal([1, 2], (await RunAsync(Api.Job())).Items);
        Assert.Equal(2, Requests.Count);
    }

    [Fact]
    public async Task The_timeout_covers_only_the_headers_and_a_silent_stream_lives_on()
    {
        var lines = Feed();
        await using var events = Api.Texts().GetAsyncEnumerator();
        lines.TryWrite("data: a\n\n");
        await events.MoveNextAsync();

        var next = events.MoveNextAsync().AsTask();
        _clock.Advance(TimeSpan.FromDays(20));
        lines.TryWrite("data: b\n\n");
        Assert.Equal((true, "b", 1), (await next.Soon(), events.Current, Requests.Count));

        Respond = HangAsync;
        var stalled = Api.Texts().FirstAsync().AsTask();
        await _clock.FireAsync(TimeSpan.FromSeconds(100));
        await Assert.ThrowsAsync<TimeoutException>(() => stalled);
    }

    [Fact]
    public async Task An_idle_timeout_is_reset_by_a_comment_and_counts_as_a_drop()
    {
        var idle = TimeSpan.FromSeconds(10);
        var lines = Feed();
        var reading = Api.Texts(Watched with { IdleTimeout = idle }).ToListAsync().AsTask();

        for (var beat = 0; beat < 3; beat++)
        {
            await _clock.WaitForTimerAsync(idle);
            var timers = _clock.TimersCreated;
            _clock.Advance(TimeSpan.FromSeconds(9));
            lines.TryWrite(":");
            await Waiting.UntilAsync(() => _clock.TimersCreated > timers);
        }

        Assert.Equal(0, _drops.Reader.Count);
        Script();
        await _clock.FireAsync(idle);

        var drop = await _drops.Reader.ReadAsync().AsTask().Soon();
        Assert.Contains("IdleTimeout", Assert.IsType<TimeoutException>(drop.Error).Message, StringComparison.Ordinal);
        await _clock.FireAsync(drop.Delay);
        Assert.Empty(await reading.Soon());
    }

    [Fact]
    public async Task The_pause_before_a_reconnect_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        Script(Body("data: a\n\n"));
        var reading = Api.Texts(null, cancellation.Token).ToListAsync().AsTask();

        await _drops.Reader.ReadAsync().AsTask().Soon();
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(reading.Soon);
    }

    [Fact]
    public async Task A_hundred_thousand_events_across_a_thousand_cuts_arrive_once_each_in_order()
    {
        const int Total = 100_000;
        var random = new Random(5);
        var wire = Enumerable.Range(0, Total).Select(number => $"id: {number}\r\ndata: {number}\r\n\r\n").ToList();

        Respond = async context =>
        {
            var first = int.Parse(context.Request.Headers["last-event-id"].ToString(), CultureInfo.InvariantCulture) + 1;
            var text = "retry: 0\n" + string.Concat(wire.Skip(first).Take(200));
            var cut = Encoding.ASCII.GetBytes(text[..Math.Min(text.Length, random.Next(1000, 3500))]);

            // One in four breaks off; the others end as if nothing were amiss.
            context.Response.ContentLength = first < Total && random.Next(4) == 0 ? cut.Length + 1 : null;
            await Answer(context, first == Total ? 204 : 200, EventStream, first == Total ? [] : cut);
        };

        var options = new StreamOptions { LastEventId = "-1", MaxReconnectDelay = TimeSpan.Zero };
        var received = await new StreamsClient(Address, Options).Events<int>(options).Select(item => item.Data).ToListAsync();

        Assert.Equal(Enumerable.Range(0, Total), received);
        Assert.True(Requests.Count > 1000, $"There were only {Requests.Count} connections.");
    }

    private static RequestDelegate Body(string text) => Body(Bytes.Of(text), EventStream);

    private static RequestDelegate Body(byte[] bytes, string contentType) => context => Answer(context, 200, contentType, bytes);

    private static RequestDelegate Status(int status, Func<string>? retryAfter = null) => context =>
    {
        context.Response.Headers.RetryAfter = retryAfter?.Invoke();
        return Answer(context, status, null, []);
    };

    /// <summary>Answers one request with each step, and any more with 204.</summary>
    private void Script(params RequestDelegate[] steps)
    {
        var remaining = new Queue<RequestDelegate>(steps);
        Respond = context => (remaining.TryDequeue(out var step) ? step : Status(204))(context);
    }

    /// <summary>Answers with a stream that sends what the test writes.</summary>
    private ChannelWriter<string> Feed()
    {
        var lines = Channel.CreateUnbounded<string>();

        Respond = async context =>
        {
            context.Response.ContentType = EventStream;
            await context.Response.Body.FlushAsync();

            await foreach (var line in lines.Reader.ReadAllAsync(context.RequestAborted))
            {
                await context.Response.WriteAsync(line);
            }
        };

        return lines.Writer;
    }

    /// <summary>Reads a stream to its end, letting each pause pass as it comes.</summary>
    private async Task<(List<T> Items, List<StreamDropped> Drops)> RunAsync<T>(IAsyncEnumerable<T> stream)
    {
        var reading = stream.ToListAsync().AsTask();
        var drops = new List<StreamDropped>();

        while (await Task.WhenAny(reading, _drops.Reader.WaitToReadAsync().AsTask()).Soon() != reading)
        {
            drops.Add(await _drops.Reader.ReadAsync());
            await _clock.FireAsync(drops[^1].Delay);
        }

        return (await reading, drops);
    }
}
