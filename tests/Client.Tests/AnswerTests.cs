using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Plait.Tests;

public sealed record Tick(int? N);

public sealed record Verdict(int? N, JsonElement? Error);

public sealed record Overload(OverloadDetail Error);

public sealed record OverloadDetail(string Message);

[JsonDerivedType(typeof(FailedStep), "failed")]
public record PlannedStep;

public sealed record FailedStep(string Error) : PlannedStep;

[ApiClient]
public interface IAnswers
{
    [Post] IAsyncEnumerable<T> Any<T>(StreamOptions? options = null, CancellationToken cancellation = default);

    [Post, EventStream] IAsyncEnumerable<T> Events<T>(StreamOptions? options = null, CancellationToken cancellation = default);

    [Post, EventStream] IAsyncEnumerable<SseItem<Tick>> Named(CancellationToken cancellation = default);

    [Post, EventStream(EndMarker = "[DONE]")] IAsyncEnumerable<Tick> Marked(CancellationToken cancellation = default);

    [Post, EventStream("tick")] IAsyncEnumerable<T> Filtered<T>(CancellationToken cancellation = default);

    [Post, EventStream("message", "error")] IAsyncEnumerable<Tick> TakesErrors(CancellationToken cancellation = default);

    [Get, EventStream] IAsyncEnumerable<SseItem<Tick>> Feed(CancellationToken cancellation = default);

    [Get, EventStream] IAsyncEnumerable<Tick> BareFeed(CancellationToken cancellation = default);
}

[ApiClient, ErrorEvent<Overload>]
public interface IDeclaredAnswers
{
    [Post] IAsyncEnumerable<Tick> Ask(CancellationToken cancellation = default);

    [Get, EventStream, ErrorEvent<string>("fatal")] IAsyncEnumerable<string> Feed(CancellationToken cancellation = default);

    [Post, EventStream("error")] IAsyncEnumerable<string> TakesErrors(CancellationToken cancellation = default);

    [Get] Task NoStream();
}

public sealed class AnswersOverHttp2() : AnswerTests(Way.Http2);

public sealed class AnswersOverFallback() : AnswerTests(Way.Fallback);

public sealed class AnswersOverHttpClient() : AnswerTests(Way.HttpClient);

/// <summary>Streams that do not reconnect, as real services send them.</summary>
public abstract class AnswerTests(Way way) : ClientSuite(way)
{
    private const string Events = "text/event-stream";
    private const string Lines = "application/x-ndjson";
    private const string Json = "application/json";
    private const string Busy = """{"error":{"message":"busy"}}""";
    private const string First = "data: {\"n\":1}\n\n";

    private AnswersClient Api => new(Address, Options);

    [Theory]
    [InlineData(Events, $"{First}event: error\ndata: {Busy}\n\n", Busy)]
    [InlineData(Events, $"{First}event: error\ndata: overloaded\n", "overloaded")]
    [InlineData(Events, $"{First}event: error\n\n", "")]
    [InlineData(Events, $"{First}data: {Busy}\n\ndata: [DONE]\n\n", Busy)]
    [InlineData(Events, $"{First}data: {{\"n\":2,\"Error\":\"late\"}}\n\n", """{"n":2,"Error":"late"}""")]
    [InlineData(Events, $"{First}error: {Busy}\n\ndata: [DONE]\n\n", Busy)]
    [InlineData(Events, $"{First}Error: upstream timed out", "Error: upstream timed out")]
    [InlineData(Events, $"{First}{Busy}", Busy)]
    [InlineData(Events, $"{First}{Busy}\n\n", Busy)]
    [InlineData(Events, $"{First}{Busy}\n\ndata: [DONE]\n\n", Busy)]
    [InlineData(Events, $"{First}{{\n  \"code\": 503\n}}\n", "{\n  \"code\": 503\n}")]
    [InlineData(Events, $"{First}<h1>502 Bad Gateway</h1>\r\n", "<h1>502 Bad Gateway</h1>")]
    [InlineData(Events, $"{First}data: {{\"n\":", "data: {\"n\":")]
    [InlineData(Events, $"{First}data: {{\"n\":\n", "{\"n\":")]
    [InlineData(Events, $"{First}da", "da")]
    [InlineData(Events, $"{First}event: delta\n", "event: delta")]
    [InlineData(Events, $"{First}event: message\n", "event: message")]
    [InlineData(Events, $"{First}event: error\ndata: [DONE]\n\n", "[DONE]")]
    [InlineData(Events, $"{First}ping\n{Busy}\n\ndata: {{}}\n\n", Busy)]
    [InlineData(Events, $"{First}{{\"detail\":1}}\n\ndata: \n\n", """{"detail":1}""")]
    [InlineData(Events, $"{First}RuntimeError: out of memory\n", "RuntimeError: out of memory")]
    [InlineData("text/plain", $"{First}status: failed\n", "status: failed")]
    [InlineData(Lines, $"{{\"n\":1}}\n{Busy}\n", Busy)]
    [InlineData(Lines, "{\"n\":1}\n{\"errorDetail\":{},\"error\":\"no space\"}\r\n", """{"errorDetail":{},"error":"no space"}""")]
    [InlineData(Lines, "{\"n\":1}\n{\"n\":", "{\"n\":")]
    [InlineData(Json, $"{{\"n\":1}}{Busy}", Busy)]
    [InlineData(Json, "{\"n\":1}\n{\"n\":", "{\"n\":")]
    [InlineData(Json, $"[{{\"n\":1}},{Busy}]", Busy)]
    [InlineData("application/json-seq", $"\u001E{{\"n\":1}}\n\u001E{Busy}\n", Busy)]
    [InlineData("application/json-seq", "\u001E{\"n\":1}\n\u001E{\"n\":\u001E2}\n", "{\"n\":\u001E2}\n")]
    public async Task A_failed_answer_throws_with_the_servers_text_after_the_items_before_it(string contentType, string body, string text)
    {
        Answer(body, contentType);

        // Not even a caller who skips what is unreadable may take it for whole.
        foreach (var stream in new[] { Api.Events<Tick>(), Api.Events<Tick>(new() { OnUndecodable = _ => { } }), Api.Marked() })
        {
            var (items, error) = await ReadUntilFailureAsync(stream);
            Assert.Equal([new Tick(1)], items);
            Assert.Equal(text, error.Content);
            Assert.DoesNotContain("busy", error.Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData($"event: error\ndata: {Busy}\n\n")]
    [InlineData($"data: {Busy}\n\n")]
    public async Task A_filter_of_names_hides_no_error(string failure)
    {
        Answer($"event: other\ndata: {Busy}\n\nevent: tick\n{First}{failure}", Events);

        var (ticks, error) = await ReadUntilFailureAsync(Api.Filtered<Tick>());
        var (texts, _) = await ReadUntilFailureAsync(Api.Filtered<string>());

        Assert.Equal((1, 1, Busy), (ticks.Count, texts.Count, Assert.IsType<ApiEventException>(error).Content));
    }

    [Theory]
    [InlineData("""{"detail":"busy"}""")]
    [InlineData("<html>502</html>")]
    public async Task The_end_marker_does_not_make_up_for_text_before_it(string text)
    {
        Answer($"{First}{text}\n\ndata: [DONE]\n\n", Events);
        Assert.Equal(text, (await ReadUntilFailureAsync(Api.Marked())).Error.Content);

        Answer($"{First}ping\n\ndata: [DONE]\n\n", Events);
        Assert.Single(await Api.Marked().ToListAsync());
    }

    [Theory]
    [InlineData($"{Busy}\n")]
    [InlineData(Busy)]
    [InlineData($"event: error\ndata: {Busy}\n")]
    [InlineData($"data: {Busy}\n")]
    public async Task An_error_keeps_its_text_though_the_server_then_aborts(string failure)
    {
        var hasRead = new TaskCompletionSource();

        Respond = async context =>
        {
            await Answer(context, 200, Events, Bytes.Of(First + failure));
            await hasRead.Task;
            context.Abort();
        };

        await using var stream = Api.Events<Tick>().GetAsyncEnumerator();
        Assert.True(await stream.MoveNextAsync());
        hasRead.SetResult();

        Assert.Equal(Busy, (await Assert.ThrowsAsync<ApiEventException>(() => stream.MoveNextAsync().AsTask())).Content);
    }

    [Fact]
    public async Task An_error_event_with_no_data_throws_where_it_can_be_no_item()
    {
        Answer("event: error\ndata: \n\n", Events);

        Assert.Empty((await ReadUntilFailureAsync(Api.Named())).Items);
    }

    [Fact]
    public async Task An_empty_list_is_an_item_only_if_another_follows()
    {
        Answer("[]\n[2]\n");
        Assert.Equal([[], [2]], await Api.Any<int[]>().ToListAsync());

        Answer("[]\n");
        Assert.Empty(await Api.Any<int[]>().ToListAsync());
    }

    [Fact]
    public async Task An_error_event_is_an_item_for_a_method_that_names_it_or_can_tell()
    {
        Answer($"event: error\ndata: {Busy}\n\n", Events);

        Assert.Equal([new Tick(null)], await Api.TakesErrors().ToListAsync());
        Assert.Equal([Busy], await Api.Events<string>().ToListAsync());
        Assert.Equal("error", (await Api.Named().SingleAsync()).EventType);
        Assert.Equal([Busy], await new DeclaredAnswersClient(Address, Options).TakesErrors().ToListAsync());
        await ReadUntilFailureAsync(Api.Events<Verdict>());
    }

    [Fact]
    public async Task An_error_member_is_data_for_a_type_that_keeps_it()
    {
        Answer("""{"$type":"failed","error":"busy"}""", Lines);

        Assert.Equal("busy", (await Api.Any<Verdict>().SingleAsync()).Error?.GetString());
        Assert.Equal("busy", (await Api.Any<JsonElement>().SingleAsync()).GetProperty("error").GetString());
        Assert.Equal("busy", (await Api.Any<Dictionary<string, string>>().SingleAsync())["error"]);
        Assert.Equal(new FailedStep("busy"), await Api.Any<PlannedStep>().SingleAsync());
        Assert.Single(await Api.Any<string>().ToListAsync());
        await ReadUntilFailureAsync(Api.Any<int>(new() { OnUndecodable = _ => { } }));
    }

    [Theory]
    [InlineData(Events, $"{First}data: {{\"n\":2}}\n")]
    [InlineData(Events, $"{First}data: {{\"n\":2}}\r")]
    [InlineData(Events, $"{First}id: 1\ndata: \n\ndata:\ndata:\n\ndata: {{\"n\":2}}\n\n \n: bye")]
    [InlineData(Events, $"{First}banner\n\ndata: {{\"n\":2}}\n\nusage: 7\nerror:\nid: 3\n")]
    [InlineData("text/plain; charset=utf-8", $"{First}data: {{\"n\":2}}\n\n")]
    [InlineData("application/octet-stream", $"{First}data: {{\"n\":2}}\n\n")]
    [InlineData(null, $"{First}data: {{\"n\":2}}\n\n")]
    [InlineData(Json, $"\n{First}data: {{\"n\":2}}\n\n")]
    [InlineData(Json, "{\"n\":1}\n{\"n\":2}\n")]
    [InlineData(Json, "\n \n{\n  \"n\": 1\n}{\"n\":2}")]
    [InlineData(Json, """[{"n":1,"error":"its own"},{"n":2}]""")]
    [InlineData(Lines, "{\"n\":1,\"error\":null,\"a\":{\"error\":\"x\"}}\n{\"n\":2,\"error\":\"\",\"b\":\"error\"}")]
    [InlineData(Lines, "{\"n\":1,\"error\":false}\n{\"n\":2,\"error\":0.25,\"Error\":{}}")]
    [InlineData("application/json-seq", "\u001E{\"n\":1}\n\u001E{\n\"n\":2}\n")]
    [InlineData("application/geo+json-seq", "\u001E{\"n\":1}\n\u001E{\"n\":2}\n")]
    public async Task A_sound_answer_is_read_however_it_arrives(string? contentType, string body)
    {
        Answer(body, contentType);
        Assert.Equal([new Tick(1), new Tick(2)], await Api.Events<Tick>().ToListAsync());

        Respond = async context =>
        {
            foreach (var octet in Bytes.Of(body))
            {
                await (context.Response.HasStarted ? context.Response.Body.WriteAsync(new[] { octet }).AsTask() : Answer(context, 200, contentType, [octet]));
                await context.Response.Body.FlushAsync();
            }
        };

        Assert.Equal([new Tick(1), new Tick(2)], await Api.Events<Tick>().ToListAsync());
    }

    [Theory]
    [InlineData(Events, $"{First}data: [DONE]\n")]
    [InlineData(Events, $"{First}data: [DONE]")]
    [InlineData(Json, "{\"n\":1}")]
    public async Task An_end_marker_needs_no_blank_line_and_a_JSON_document_no_marker(string contentType, string body)
    {
        Answer(body, contentType);

        Assert.Equal([new Tick(1)], await Api.Marked().ToListAsync());
    }

    [Theory]
    [InlineData("[1,2]\n[3]\n")]
    [InlineData("[ [1,2], [3] ]")]
    public async Task Lists_come_one_after_another_or_in_an_array(string body)
    {
        Answer(body);

        Assert.Equal([[1, 2], [3]], await Api.Any<int[]>().ToListAsync());
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Json)]
    [InlineData(Events)]
    [InlineData("text/html")]
    public async Task An_empty_202_has_no_items(string? contentType)
    {
        Answer("", contentType, 202);

        Assert.Empty(await Api.Any<Tick>().ToListAsync());
        Assert.Empty(await Api.Marked().ToListAsync());
        Assert.Empty(await Api.Filtered<Tick>().ToListAsync());
    }

    [Fact]
    public async Task A_watch_in_which_nothing_happened_has_no_items()
    {
        Respond = context =>
        {
            context.Response.ContentType = Json;
            return context.Response.Body.FlushAsync();
        };

        Assert.Empty(await Api.Any<Tick>().ToListAsync());
    }

    [Theory]
    [InlineData(200, null, "")]
    [InlineData(200, "text/plain", "Service unavailable")]
    [InlineData(200, "text/plain", "{\"n\":1}")]
    [InlineData(200, "text/html", "<html>")]
    [InlineData(202, "text/plain", "Queued")]
    public async Task A_body_that_is_no_stream_is_still_an_error(int status, string? contentType, string body)
    {
        Answer(body, contentType, status);

        Assert.Equal(body, (await ReadUntilFailureAsync(Api.Events<Tick>())).Error.Content);
        Assert.Equal(body, (await ReadUntilFailureAsync(Api.Any<Tick>())).Error.Content);
    }

    [Fact]
    public async Task JSON_is_no_answer_for_a_method_that_takes_only_named_events()
    {
        Answer("{\"n\":1}");

        Assert.Equal("{\"n\":1}", (await ReadUntilFailureAsync(Api.Filtered<Tick>())).Error.Content);
    }

    [Theory]
    [InlineData(Events, $"event: error\ndata: {Busy}\n\n")]
    [InlineData(Events, $"data: {Busy}\n\n")]
    [InlineData(Events, $"error: {Busy}\n")]
    [InlineData(Events, Busy)]
    [InlineData(Lines, Busy)]
    public async Task A_declared_error_has_its_type_however_it_is_reported(string contentType, string body)
    {
        Answer(body, contentType);

        var error = Assert.IsType<ApiException<Overload>>((await ReadUntilFailureAsync(new DeclaredAnswersClient(Address, Options).Ask())).Error);

        Assert.Equal(("busy", Busy, HttpStatusCode.OK), (error.Error.Error.Message, error.Content, error.StatusCode));
    }

    [Fact]
    public async Task A_declared_error_ends_a_feed_too_and_keeps_its_text_if_it_has_another_shape()
    {
        var api = new DeclaredAnswersClient(Address, Options);

        Answer("data: a\n\nevent: fatal\ndata: gone\n\n", Events);
        var (items, error) = await ReadUntilFailureAsync(api.Feed());
        Assert.Equal(("a", "gone"), (Assert.Single(items), Assert.IsType<ApiException<string>>(error).Error));

        Answer("event: error\ndata: not JSON\n\n", Events);
        Assert.Equal("not JSON", Assert.IsType<ApiEventException>((await ReadUntilFailureAsync(api.Feed())).Error).Content);
        Assert.Equal(2, Requests.Count);
    }

    [Fact]
    public async Task A_feed_keeps_the_standards_rules_and_the_id_of_a_keep_alive()
    {
        var body = $"retry: 0\nevent: error\ndata: {Busy}\n\nerror: x\n{Busy}\n\nid: 7\ndata: \n\ndata: {{\"n\":2}}\n";
        Respond = context => context.Request.Headers.ContainsKey("last-event-id") ? Answer(context, 204, null, []) : Answer(context, 200, Events, Bytes.Of(body));

        Assert.Equal([new Tick(null)], await Api.BareFeed().ToListAsync());
        Assert.Equal("7", Last["last-event-id"]);
        Assert.Single(await Api.Feed().ToListAsync());

        Answer(First, "text/plain");
        await ReadUntilFailureAsync(Api.Feed());
    }

    [Fact]
    public async Task Empty_data_is_an_item_of_a_stream_of_strings()
    {
        Answer("data: \n\n", Events);

        Assert.Equal([""], await Api.Events<string>().ToListAsync());
        Assert.Empty(await Api.Events<int?>().ToListAsync());
    }

    private static async Task<(List<T> Items, ApiException Error)> ReadUntilFailureAsync<T>(IAsyncEnumerable<T> stream)
    {
        var items = new List<T>();

        var error = await Assert.ThrowsAnyAsync<ApiException>(async () =>
        {
            await foreach (var item in stream)
            {
                items.Add(item);
            }
        });

        return (items, error);
    }
}
