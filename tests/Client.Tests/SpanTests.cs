using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

[ApiClient]
public interface ITraced
{
    [Get("/call")] Task Call(CancellationToken cancellation = default);

    [Get("/events"), EventStream] IAsyncEnumerable<string> Watch(CancellationToken cancellation = default);
}

// Listeners are process-wide, and would add a traceparent to the requests of other tests.
[CollectionDefinition(nameof(SpanTests), DisableParallelization = true)]
[Collection(nameof(SpanTests))]
public sealed class SpanTests : IDisposable
{
    private readonly ConcurrentQueue<Activity> _spans = new();
    private readonly ActivityListener _listener;
    private readonly Http2Transport _transport = new(new() { Tls = TestCertificate.Trust() });

    public SpanTests()
    {
        _listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Plait",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = _spans.Enqueue,
        };

        ActivitySource.AddActivityListener(_listener);
    }

    public static MatrixTheoryData<Way, bool, bool> Endings => new(Enum.GetValues<Way>(), [true, false], [true, false]);

    [Theory]
    [MemberData(nameof(Endings))]
    public async Task A_span_tells_a_timeout_from_a_cancellation(Way way, bool isStream, bool timesOut)
    {
        var arrived = new TaskCompletionSource();

        await using var server = await LocalKestrel.StartAsync(
            context =>
            {
                arrived.SetResult();
                return Task.Delay(Timeout.Infinite, context.RequestAborted);
            },
            new() { Protocols = way == Way.Fallback ? HttpProtocols.Http1 : HttpProtocols.Http2 });

        var clock = new ManualClock();
        using var http = new HttpClient(new Http2Handler(_transport));
        var client = new TracedClient(server.Address, new() { Transport = way == Way.HttpClient ? new HttpClientTransport(http) : _transport, TimeProvider = clock });
        using var cancellation = new CancellationTokenSource();

        var call = isStream ? client.Watch(cancellation.Token).ToListAsync().AsTask() : client.Call(cancellation.Token);
        await arrived.Task.Soon();
        await (timesOut ? clock.FireAsync(TimeSpan.FromSeconds(100)) : cancellation.CancelAsync());

        Assert.Equal(timesOut, await Record.ExceptionAsync(() => call) is TimeoutException);
        Assert.EndsWith(timesOut ? "System.TimeoutException" : "CanceledException", (string?)Assert.Single(_spans).GetTagItem("error.type"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_resend_is_counted_whatever_its_reason()
    {
        var script = new Queue<string>(["refuse", "307", "421", "401", "503", "require HTTP/1.1", "200", "200"]);
        await using var server = await LocalKestrel.StartAsync(context => Play(script.Dequeue(), context), new() { Protocols = HttpProtocols.Http1AndHttp2 });

        var client = new TracedClient(server.Address, new()
        {
            Transport = _transport,
            TokenProvider = new TokenProvider(_ => Task.FromResult($"token-{script.Count}")),
            Interceptors = [async (request, next, token) => await next(request, token) is { StatusCode: HttpStatusCode.OK } reply ? reply : await next(request, token)],
        });

        await client.Call().Soon();
        await client.Call().Soon();

        Assert.Equal(["307 1", "401 3", "503 4", "200 6", "200 "], _spans.Select(Describe));
    }

    [Fact]
    public async Task A_reconnect_is_a_resend_and_another_enumeration_is_not()
    {
        await using var server = await LocalKestrel.StartAsync(context =>
        {
            context.Response.ContentType = "text/event-stream";
            return context.Response.WriteAsync("retry: 0\ndata: a\n\n");
        });

        var events = new TracedClient(server.Address, new() { Transport = _transport }).Watch();
        await events.Take(3).ToListAsync();
        await events.FirstAsync();

        Assert.Equal(["200 ", "200 1", "200 2", "200 "], _spans.Select(Describe));
    }

    public void Dispose()
    {
        _listener.Dispose();
        _transport.Dispose();
    }

    private static string Describe(Activity span) => $"{span.GetTagItem("http.response.status_code")} {span.GetTagItem("http.request.resend_count")}";

    private static Task Play(string step, HttpContext context)
    {
        if (int.TryParse(step, out var status))
        {
            context.Response.StatusCode = status;
            context.Response.Headers.Location = "/elsewhere";
        }
        else
        {
            context.Features.GetRequiredFeature<IHttpResetFeature>().Reset((int)(step == "refuse" ? Http2ErrorCode.RefusedStream : Http2ErrorCode.Http11Required));
        }

        return Task.CompletedTask;
    }
}
