using System.IO.Compression;
using System.Net;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;

namespace Plait.Tests;

public sealed class StreamsOverHttp2() : StreamTests(Way.Http2);

public sealed class StreamsOverFallback() : StreamTests(Way.Fallback);

public sealed class StreamsOverHttpClient() : StreamTests(Way.HttpClient);

/// <summary>What one response of a stream gives.</summary>
public abstract class StreamTests(Way way) : ClientSuite(way)
{
    private const string EventStream = "text/event-stream";

    private StreamsClient Api => new(Address, Options);

    [Fact]
    public async Task The_format_cases_of_the_web_platform_tests_give_their_events()
    {
        var cases = JsonElement.Parse(File.ReadAllBytes(Prerequisites.Data("sse/wpt-format.json"))).EnumerateArray().ToList();
        Assert.Equal(26, cases.Count);

        foreach (var test in cases)
        {
            Answer(test.GetProperty("input_base64").GetBytesFromBase64(), EventStream);

            var expected = test.GetProperty("events").EnumerateArray()
                .Select(@event => (@event.GetProperty("type").ToString(), @event.GetProperty("data").ToString(), @event.GetProperty("lastEventId").ToString()));

            // The feed is over when it wants to reconnect.
            using var dropped = new CancellationTokenSource();
            var seen = new List<(string, string, string)>();

            await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            {
                await foreach (var item in Api.Events<string>(new() { OnDropped = _ => dropped.Cancel() }, dropped.Token))
                {
                    seen.Add((item.EventType, item.Data, item.EventId ?? ""));
                }
            });

            Assert.Equal(expected, seen);
        }
    }

    [Theory]
    [InlineData("text/event-stream", ": hi\n\ndata: {\"id\":1,\ndata: \"name\":\"é\"}\n\nevent: x\ndata:{\"id\":2,\"name\":\"b\"}\n\n")]
    [InlineData("application/x-ndjson", "\uFEFF{\"id\":1,\"name\":\"é\"}\r\n\r\n{\"id\":2,\"name\":\"b\"}")]
    [InlineData("application/jsonl; charset=utf-8", "{\"id\":1,\"name\":\"é\"}\n{\"id\":2,\"name\":\"b\"}\n")]
    [InlineData("application/vnd.pets+json", "\uFEFF [\n {\"id\":1,\"name\":\"é\",\"more\":[[]]} , {\"id\":2,\"name\":\"b\"}\n]\n")]
    public async Task The_content_type_picks_the_format_and_nothing_reconnects(string contentType, string body)
    {
        Answer(body, contentType);

        Assert.Equal([new Pet(1, "é"), new Pet(2, "b")], await Api.Any<Pet>().ToListAsync());
        Assert.Null(Assert.Single(Requests)["accept"]);
    }

    [Theory]
    [InlineData("utf-16", "application/json")]
    [InlineData("utf-16BE", "application/x-ndjson")]
    [InlineData("iso-8859-1", "application/json; charset=iso-8859-1")]
    public async Task JSON_items_are_decoded_by_their_mark_or_charset(string encodingName, string contentType)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var item = """{"id":1,"name":"é"}""";
        Answer([.. encoding.Preamble, .. encoding.GetBytes(contentType.Contains("nd", StringComparison.Ordinal) ? item : $"[{item}]")], contentType);

        Assert.Equal([new Pet(1, "é")], await Api.Any<Pet>().ToListAsync());
    }

    [Fact]
    public async Task An_array_of_strings_gives_the_strings()
    {
        Answer("""["a\n", "b"]""");

        Assert.Equal(["a\n", "b"], await Api.Any<string>().ToListAsync());
    }

    [Theory]
    [InlineData("application/json", "[1,2")]
    [InlineData("application/json", "[1] 2")]
    [InlineData("application/json", "{\"a\":1}")]
    [InlineData("application/json", "")]
    [InlineData("application/x-ndjson", "1\n{\"cut")]
    [InlineData("text/html", "<html>")]
    public async Task A_body_that_is_not_a_whole_stream_is_an_error(string contentType, string body)
    {
        Answer(body, contentType);

        await Assert.ThrowsAnyAsync<ApiException>(async () => await Api.Any<int>().ToListAsync());
    }

    [Fact]
    public async Task Events_are_filtered_or_mapped_by_name()
    {
        Answer("event: a\ndata: 1\n\nevent: b\ndata: 2\n\ndata: 3\n\n", EventStream);
        Assert.Equal(["1", "3"], await Api.Filtered().ToListAsync());
        Assert.Equal((EventStream, "no-cache"), (Last["accept"], Last["cache-control"]));

        Answer("event: added\ndata: {\"id\":1}\n\nevent: ping\ndata: not JSON\n\nevent: renamed\ndata: {\"name\":\"b\"}\n\n", EventStream);
        Assert.Equal([new Added(1), new Renamed("b")], await Api.Mapped().ToListAsync());
    }

    [Fact]
    public async Task An_end_marker_ends_the_stream_and_its_absence_is_an_error()
    {
        Respond = async context =>
        {
            await Answer(context, 200, EventStream, Bytes.Of("data: 1\n\ndata: [DONE]\n\ndata: 2\n\n"));
            await HangAsync(context);
        };

        Assert.Equal([1], await Api.Chat("hi").ToListAsync());

        Answer("data: 1\n\n", EventStream);
        Assert.Contains("end marker", (await Assert.ThrowsAsync<ApiException>(async () => await Api.Chat("hi").ToListAsync())).Message, StringComparison.Ordinal);

        // With no id to resume from, a GET could only repeat itself.
        await Assert.ThrowsAsync<ApiException>(async () => await Api.Job().ToListAsync());
        Assert.Equal(3, Requests.Count);
    }

    [Theory]
    [InlineData(EventStream, "data: 1\n\n", false)]
    [InlineData(EventStream, "data: 1\r\r", false)]
    [InlineData(EventStream, "data: 1\r\n\r", false)]
    [InlineData(EventStream, "data: 1\n\n", true)]
    [InlineData("application/x-ndjson", "1\n", false)]
    [InlineData("application/json", "[1,", false)]
    [InlineData("application/json", " 1\n", false)]
    [InlineData("application/json-seq", "\u001E1\n", false)]
    public async Task An_item_is_delivered_as_soon_as_it_is_whole(string contentType, string start, bool isCompressed)
    {
        Respond = async context =>
        {
            context.Response.ContentType = contentType;
            context.Response.Headers.ContentEncoding = isCompressed ? "gzip" : default;
            var body = isCompressed ? new GZipStream(context.Response.Body, CompressionLevel.Fastest) : context.Response.Body;

            foreach (var octet in Bytes.Of(start))
            {
                await body.WriteAsync(new[] { octet });
                await body.FlushAsync();
            }

            await HangAsync(context);
        };

        Assert.Equal(1, await Api.Any<int>().FirstAsync().AsTask().Soon());
    }

    [Fact]
    public async Task An_undecodable_event_throws_with_its_id_and_text_or_is_skipped()
    {
        Answer("data: 1\n\nid: 7\nevent: odd\ndata: oops\n\ndata: null\n\ndata: 3\n\n", EventStream);
        var skipped = new List<string>();

        var error = await Assert.ThrowsAsync<ApiEventException>(async () => await Api.Any<int>().ToListAsync());

        Assert.Equal(("7", "odd", "oops"), (error.EventId, error.EventType, error.Content));
        Assert.Contains("'7'", error.Message, StringComparison.Ordinal);
        Assert.Equal([1, 3], await Api.Any<int>(new() { OnUndecodable = bad => skipped.Add(bad.Content) }).ToListAsync());
        Assert.Equal(["oops", "null"], skipped);
    }

    [Theory]
    [InlineData(EventStream, "data: ", "x")]
    [InlineData(EventStream, "", "data: x\n")]
    [InlineData(EventStream, ": ", "x")]
    [InlineData("application/x-ndjson", "\"", "x")]
    [InlineData("application/json", "[[", "1,")]
    [InlineData("application/json", "[\"", "x")]
    [InlineData("application/json", "{\"a\":[", "1,")]
    [InlineData("application/json-seq", "\u001E\"", "x")]
    public async Task An_endless_item_is_stopped_at_the_limit(string contentType, string start, string filler)
    {
        Respond = async context =>
        {
            await Answer(context, 200, contentType, Bytes.Of(start + string.Concat(Enumerable.Repeat(filler, 2000))));
            await HangAsync(context);
        };

        var api = new StreamsClient(Address, new() { Transport = Transport, MaxEventSize = 1000 });
        var stream = contentType == EventStream ? api.Texts() : api.Any<string>();

        Assert.Contains("MaxEventSize", (await Assert.ThrowsAsync<Http2Exception>(() => stream.ToListAsync().AsTask().Soon())).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_event_of_exactly_the_default_limit_is_read()
    {
        Answer($"data: {new string('x', 16 << 20)}\n\n", EventStream);

        Assert.Equal(16 << 20, (await Api.Any<string>().SingleAsync()).Length);
    }

    [Theory]
    [InlineData("break")]
    [InlineData("the method's token")]
    [InlineData("the loop's token")]
    public async Task Leaving_the_loop_ends_the_request(string how)
    {
        var ended = new TaskCompletionSource();
        using var cancellation = new CancellationTokenSource();

        Respond = async context =>
        {
            await Answer(context, 200, EventStream, Bytes.Of("data: 1\n\n"));
            await HangAsync(context);
            ended.SetResult();
        };

        var error = await Record.ExceptionAsync(async () =>
        {
            var stream = Api.Texts(null, how == "the method's token" ? cancellation.Token : default);

            await foreach (var _ in stream.WithCancellation(how == "the loop's token" ? cancellation.Token : default))
            {
                if (how == "break")
                {
                    break;
                }

                await cancellation.CancelAsync();
            }
        });

        Assert.True(how == "break" ? error is null : error is OperationCanceledException, error?.ToString());
        await ended.Task.Soon();
        Assert.Single(Requests);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Cancelling_withholds_the_items_that_have_already_arrived(bool isMethodsToken)
    {
        Answer("data: 1\n\ndata: 2\n\n", EventStream);
        using var cancellation = new CancellationTokenSource();
        await using var items = Api.Any<int>(null, isMethodsToken ? cancellation.Token : default).GetAsyncEnumerator(isMethodsToken ? default : cancellation.Token);
        Assert.True(await items.MoveNextAsync());

        await cancellation.CancelAsync();
        var next = items.MoveNextAsync().AsTask();

        Assert.Equal(cancellation.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(next.Soon)).CancellationToken);
        Assert.True(next.IsCanceled);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_bad_item_ends_the_enumeration_and_the_request_without_a_dispose(int itemsBefore)
    {
        var ended = new TaskCompletionSource();

        Respond = async context =>
        {
            await Answer(context, 200, EventStream, Bytes.Of($"{(itemsBefore > 0 ? "data: 1\n\n" : "")}data: oops\n\ndata: 3\n\n"));
            await HangAsync(context);
            ended.SetResult();
        };

        var items = Api.Any<int>().GetAsyncEnumerator();
        Assert.True(itemsBefore == 0 || await items.MoveNextAsync());
        var next = items.MoveNextAsync().AsTask();

        await Assert.ThrowsAsync<ApiEventException>(next.Soon);
        await ended.Task.Soon();
        Assert.False(await items.MoveNextAsync());
    }

    [Fact]
    public async Task A_slow_consumer_holds_the_server_back_and_stalls_no_other_call()
    {
        const int Total = 50_000;
        var written = 0;
        var padded = $"data: {new string('x', 1000)}\n\n";

        Respond = async context =>
        {
            context.Response.ContentType = EventStream;

            while (context.Request.Path != "/plain" && written < Total)
            {
                await context.Response.WriteAsync(padded);
                Interlocked.Increment(ref written);
            }
        };

        await using var events = Api.Any<string>().GetAsyncEnumerator();
        await events.MoveNextAsync();

        for (var call = 0; call < 300; call++)
        {
            await Api.Plain().Soon();
        }

        Assert.InRange(Volatile.Read(ref written), 1, Total / 4);
        var read = 1;

        while (await events.MoveNextAsync())
        {
            read++;
        }

        Assert.Equal(Total, read);
    }

    [Fact]
    public async Task Trailers_are_given_after_the_last_item_and_each_enumeration_is_a_new_request()
    {
        var log = new List<string?>();

        Respond = async context =>
        {
            await Answer(context, 200, "application/x-ndjson", Bytes.Of("1\n"));

            if (context.Response.SupportsTrailers())
            {
                context.Response.AppendTrailer("count", "one");
            }
        };

        var stream = Api.Any<int>(new() { OnEnded = trailers => log.Add(trailers["count"]) });
        Assert.Empty(Requests);

        await foreach (var item in stream.Concat(stream))
        {
            log.Add($"{item}");
        }

        var count = Way == Way.Fallback ? null : "one";
        Assert.Equal(["1", count, "1", count], log);
    }

    [Fact]
    public async Task The_events_of_ASP_NET_Core_are_read()
    {
        SseItem<Pet>[] sent = [new(new Pet(1, "two\nlines"), "added") { EventId = "1", ReconnectionInterval = TimeSpan.FromSeconds(5) }, new(new Pet(2, "b"), "message") { EventId = "2" }];
        Respond = TypedResults.ServerSentEvents(sent.ToAsyncEnumerable()).ExecuteAsync;

        Assert.Equal(sent, await Api.Events<Pet>().Take(2).ToListAsync());
    }

    [Fact]
    public async Task A_sequence_is_sent_as_JSON_Lines()
    {
        await Api.Upload(new[] { new Pet(1, "a\nb"), new Pet(2, "c") }.ToAsyncEnumerable());

        Assert.Equal(("application/x-ndjson", "{\"id\":1,\"name\":\"a\\nb\"}\n{\"id\":2,\"name\":\"c\"}\n"), (Last["content-type"], Last.Body.AsText()));
    }

    [Fact]
    public async Task Each_item_is_sent_as_it_is_produced_and_over_HTTP_2_the_answers_come_meanwhile()
    {
        var outbox = Channel.CreateUnbounded<Pet>();
        var arrived = Channel.CreateUnbounded<string>();
        ReadsBody = false;

        Respond = async context =>
        {
            context.Response.ContentType = "application/x-ndjson";
            using var lines = new StreamReader(context.Request.Body);

            while (await lines.ReadLineAsync() is { } line)
            {
                arrived.Writer.TryWrite(line);
                await context.Response.WriteAsync(line + "\n");
            }
        };

        await using var answers = Api.Duplex(outbox.Reader.ReadAllAsync()).GetAsyncEnumerator();
        var next = answers.MoveNextAsync().AsTask();

        for (var id = 0; id < 5; id++)
        {
            outbox.Writer.TryWrite(new Pet(id, ""));
            await arrived.Reader.ReadAsync().AsTask().Soon();

            // HTTP/1.1 gives the response only once the request has ended.
            if (Way != Way.Fallback)
            {
                Assert.Equal((true, id), (await next.Soon(), answers.Current.Id));
                next = answers.MoveNextAsync().AsTask();
            }
        }

        outbox.Writer.Complete();
        Assert.Equal(Way == Way.Fallback, await next.Soon());
    }

    [Fact]
    public async Task A_failure_of_the_first_connection_throws()
    {
        Answer("busy", "text/plain", 503);

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await Assert.ThrowsAsync<ApiException>(async () => await Api.Texts().ToListAsync())).StatusCode);
        Assert.Single(Requests);
    }
}
