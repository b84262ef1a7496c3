using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using static Plait.Tests.Frames;

namespace Plait.Tests;

// Listeners are process-wide, and would add a traceparent to the requests of other tests.
[CollectionDefinition(nameof(TelemetryTests), DisableParallelization = true)]
[Collection(nameof(TelemetryTests))]
public sealed class TelemetryTests : ScriptedPool
{
    [Fact]
    public async Task A_request_is_a_client_span_whose_id_the_server_gets()
    {
        var spans = new ConcurrentQueue<Activity>();
        using var listener = Listen(spans);
        using var parent = new Activity("parent").Start();

        var call = Start().GetAsync("/pets?key=SECRET");
        var peer = await Server.AcceptAsync();
        var request = await peer.ExpectRequestAsync();
        await peer.SendAsync(LastHeaders(1, ":status: 503"));
        await call.Soon();

        var span = Assert.Single(spans);
        Assert.Equal(("GET", ActivityKind.Client, ActivityStatusCode.Error, parent.Id), (span.DisplayName, span.Kind, span.Status, span.ParentId));
        Assert.Equal(span.Id, request["traceparent"]);
        Assert.Same(parent, Activity.Current);

        Assert.Equal(
            "error.type=503 http.request.method=GET http.response.status_code=503 network.protocol.version=2 " +
            "server.address=scripted.test server.port=80 url.full=http://scripted.test/pets?* url.scheme=http",
            Describe(span.TagObjects));
    }

    [Fact]
    public async Task A_failure_gives_its_kind_as_the_error_type()
    {
        var spans = new ConcurrentQueue<Activity>();
        using var listener = Listen(spans);

        var call = Start().SendAsync(new HttpRequestMessage(new HttpMethod("PURGE"), "/"));
        var peer = await Server.AcceptAsync();
        await peer.SendAsync(RstStream((await peer.ExpectRequestAsync()).StreamId, Http2ErrorCode.InternalError));
        await call.FailsWith(Http2ErrorKind.StreamReset);

        var span = Assert.Single(spans);
        Assert.Equal(("HTTP", "StreamReset", "_OTHER"), (span.DisplayName, span.GetTagItem("error.type"), span.GetTagItem("http.request.method")));
    }

    [Fact]
    public async Task Without_a_listener_the_callers_context_is_still_propagated_and_without_a_context_nothing_is()
    {
        var client = Start();
        var plain = client.GetAsync("/");
        var peer = await Server.AcceptAsync();
        Assert.Null((await peer.AnswerAsync())["traceparent"]);
        await plain.Soon();

        using var parent = new Activity("parent") { TraceStateString = "vendor=1" }.Start();
        var traced = client.GetAsync("/");

        var request = await peer.AnswerAsync();
        Assert.Equal((parent.Id, "vendor=1"), (request["traceparent"], request["tracestate"]));
        await traced.Soon();
    }

    [Fact]
    public async Task Requests_and_connections_are_measured()
    {
        var measurements = new ConcurrentQueue<string>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, self) => (instrument.Meter.Name == "Plait" ? self : null)?.EnableMeasurementEvents(instrument);
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note($"{instrument.Name} {value}", tags));
        listener.SetMeasurementEventCallback<double>((instrument, _, tags, _) => Note($"{instrument.Name} {instrument.Unit}", tags));
        listener.Start();

        var call = Start().GetAsync("http://measured.test/");
        await (await Server.AcceptAsync()).AnswerAsync();
        await call.Soon();

        await Waiting.UntilAsync(() =>
        {
            listener.RecordObservableInstruments();
            return measurements.Count == 4;
        });

        await Transport.DisposeAsync();

        string[] expected =
        [
            "http.client.active_requests 1 http.request.method=GET",
            "http.client.active_requests -1 http.request.method=GET",
            "http.client.request.duration s http.request.method=GET http.response.status_code=200 network.protocol.version=2",
            "http.client.open_connections 1 http.connection.state=idle network.protocol.version=2",
            "http.client.connection.duration s network.protocol.version=2",
        ];

        Assert.Equal(expected.Select(line => $"{line} server.address=measured.test server.port=80 url.scheme=http"), measurements);

        void Note(string what, ReadOnlySpan<KeyValuePair<string, object?>> tags)
        {
            if (Describe(tags.ToArray()) is var described && described.Contains("measured.test", StringComparison.Ordinal))
            {
                measurements.Enqueue($"{what} {described}");
            }
        }
    }

    private static string Describe(IEnumerable<KeyValuePair<string, object?>> tags) =>
        string.Join(' ', tags.Select(tag => $"{tag.Key}={tag.Value}").Order(StringComparer.Ordinal));

    private static ActivityListener Listen(ConcurrentQueue<Activity> spans)
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Plait",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Enqueue,
        };

        ActivitySource.AddActivityListener(listener);
        return listener;
    }
}
