using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Plait.Tests;

public sealed class ResultsOverHttp2() : ResultTests(Way.Http2);

public sealed class ResultsOverFallback() : ResultTests(Way.Fallback);

public sealed class ResultsOverHttpClient() : ResultTests(Way.HttpClient);

public sealed record Refusal(string Reason);

public sealed record Outage(int Minutes);

[ApiClient, ErrorResponse<Outage>]
public interface IResults : IDisposable
{
    [Get] Task None(CancellationToken cancellation = default);

    [Get] ValueTask NoneAsValue();

    [Get] Task<T> Required<T>(CancellationToken cancellation = default);

    [Get] ValueTask<T?> Optional<T>();

    [Get] Task<ApiResponse<T>> Response<T>();

    [Head] Task<ApiResponse> Head();

    [Get("/pets/{id}?constant=SECRET"), ErrorResponse<Refusal>(404, 409)] Task<Pet> Find(string id, string key, [Authorize] string token);

    [Get, Timeout(2000)] Task Hurried();
}

public abstract class ResultTests(Way way) : ClientSuite(way)
{
    private const string RexJson = """{"id":1,"name":"Réx"}""";
    private static readonly Pet Rex = new(1, "Réx");

    private ResultsClient Api => new(Address, Options);

    [Fact]
    public async Task A_body_is_read_as_the_result_type_says()
    {
        Answer(RexJson);

        await Api.None();
        await Api.NoneAsValue();
        Assert.Equal(Rex, await Api.Required<Pet>());
        Assert.Equal(Rex, await Api.Optional<Pet>());
        Assert.Equal(RexJson, await Api.Required<string>());
        Assert.Equal(Bytes.Of(RexJson), await Api.Required<byte[]>());
        Assert.Equal(1, (await Api.Required<JsonElement>()).GetProperty("id").GetInt32());

        await using var stream = await Api.Required<Stream>();
        Assert.Equal(Bytes.Of(RexJson), await stream.ReadAllAsync());
    }

    [Fact]
    public async Task Many_calls_at_once_each_get_their_own_answer()
    {
        var api = Api;
        Respond = context => Answer(context, 200, "application/json", JsonSerializer.SerializeToUtf8Bytes(new Pet(0, new string('x', context.Request.Path.Value!.Length * 7) + context.Request.Path)));

        await Parallel.ForAsync(0, 2000, new ParallelOptions { MaxDegreeOfParallelism = 50 }, async (number, _) =>
            Assert.Equal($"/pets/{number}", (await api.Find($"{number}", "", "t")).Name.TrimStart('x')));
    }

    [Theory]
    [InlineData(204, "")]
    [InlineData(200, "")]
    [InlineData(200, " \r\n")]
    [InlineData(200, "null")]
    public async Task No_value_is_null_for_a_nullable_result_and_a_clear_error_otherwise(int status, string body)
    {
        Answer(body, status: status);

        Assert.Null(await Api.Optional<Pet>());
        Assert.Null(await Api.Required<int?>());
        Assert.True(await Api.Response<Pet>() is { IsSuccessful: true, Content: null });
        Assert.Contains("make the result nullable", (await Assert.ThrowsAsync<ApiException>(() => Api.Required<Pet>())).Message, StringComparison.Ordinal);
        await Assert.ThrowsAsync<ApiException>(() => Api.Required<int>());
    }

    [Fact]
    public async Task Empty_text_is_a_value_unless_the_status_says_that_there_is_no_content()
    {
        Answer("", "text/plain");
        Assert.Equal("", await Api.Required<string>());

        Answer("", null, 204);
        Assert.Null(await Api.Optional<string>());
        Assert.Null(await Api.Optional<Stream>());
        await Assert.ThrowsAsync<ApiException>(() => Api.Required<string>());
    }

    [Theory]
    [InlineData("utf-8", true, null)]
    [InlineData("utf-8", true, "iso-8859-1")]
    [InlineData("utf-8", false, "\"UTF8\"")]
    [InlineData("utf-16", true, null)]
    [InlineData("utf-16BE", true, "utf-16")]
    [InlineData("utf-16", false, "utf-16le")]
    [InlineData("utf-32", true, null)]
    [InlineData("iso-8859-1", false, "ISO-8859-1")]
    [InlineData("windows-1252", false, "windows-1252")]
    [InlineData("gb18030", false, "gb18030")]
    public async Task Text_and_JSON_are_decoded_by_their_mark_or_charset(string actual, bool hasMark, string? declared)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(actual) ?? Encoding.GetEncoding(actual);
        Answer([.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(RexJson)], declared is null ? "application/json" : $"application/json; odd; Charset={declared}");

        Assert.Equal(RexJson, await Api.Required<string>());
        Assert.Equal(Rex, await Api.Required<Pet>());
    }

    [Theory]
    [InlineData("text/plain", "not valid utf-8")]
    [InlineData("text/plain; charset=klingon", "unknown charset 'klingon'")]
    public async Task Text_is_never_guessed_at(string contentType, string reason)
    {
        Answer(Encoding.Latin1.GetBytes(RexJson), contentType);

        Assert.Contains(reason, (await Assert.ThrowsAsync<ApiException>(() => Api.Required<string>())).Message, StringComparison.Ordinal);
        Assert.Contains(reason, (await Assert.ThrowsAsync<ApiException>(() => Api.Required<Pet>())).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_response_has_its_status_headers_and_trailers()
    {
        Respond = async context =>
        {
            context.Response.Headers.SetCookie = new(["a=1", "b=2"]);
            await Answer(context, 201, "application/json", context.Request.Method == "HEAD" ? [] : Bytes.Of(RexJson));

            if (context.Response.SupportsTrailers())
            {
                context.Response.AppendTrailer("Sum", "42");
            }
        };

        // Kestrel sends no trailers over HTTP/1.1.
        var sum = Way == Way.Fallback ? null : "42";
        var response = await Api.Response<Pet>();
        Assert.Equal((HttpStatusCode.Created, Rex, "application/json", sum), (response.StatusCode, response.Content, response.Headers["Content-Type"], response.Trailers["sum"]));
        Assert.Equal(["a=1", "b=2"], response.Headers.GetValues("set-cookie"));

        using var streamed = await Api.Response<Stream>();
        await streamed.Content!.ReadAllAsync();
        Assert.Equal(sum, streamed.Trailers["sum"]);
        Assert.Equal(HttpStatusCode.Created, (await Api.Head()).StatusCode);
    }

    [Fact]
    public async Task A_response_holds_its_error_until_asked()
    {
        Answer("nope", "text/plain", 403);

        var response = await Api.Response<Pet>();

        Assert.Equal((false, null, "nope"), (response.IsSuccessful, response.Content, response.Error?.Content));
        Assert.Same(response.Error, Assert.Throws<ApiException>(response.EnsureSuccess));
    }

    [Theory]
    [InlineData(500)]
    [InlineData(200)]
    public async Task An_exception_keeps_the_status_headers_and_body_and_shows_no_argument(int status)
    {
        Answer("<html>Oops</html>", "text/html", status);

        var error = await Assert.ThrowsAsync<ApiException>(() => new ResultsClient(new Uri(Address, "/SECRET/?base=SECRET"), Options).Find("SECRET", "SECRET", "SECRET"));

        Assert.Equal((status, "<html>Oops</html>", "text/html", false), ((int)error.StatusCode, error.Content, error.Headers["content-type"], error.IsContentTruncated));
        Assert.StartsWith($"GET /pets/{{id}} at https://127.0.0.1:{Address.Port} answered {status}", error.Message, StringComparison.Ordinal);

        var shown = error.GetType().GetProperties().Select(property => property.GetValue(error)).Append(error);
        Assert.DoesNotContain("SECRET", string.Join(' ', shown), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_endless_error_body_is_capped()
    {
        Respond = async context =>
        {
            context.Response.StatusCode = 500;

            while (!context.RequestAborted.IsCancellationRequested)
            {
                await context.Response.WriteAsync(new string('x', 1000));
            }
        };

        var error = await Assert.ThrowsAsync<ApiException>(() => new ResultsClient(Address, new() { Transport = Transport, MaxErrorBodySize = 5 }).None());

        Assert.Equal(("xxxxx", true), (error.Content, error.IsContentTruncated));
    }

    [Fact]
    public async Task Problem_details_are_read()
    {
        Answer("""{"type":"urn:full","title":"Full","status":"wrong type","detail":"No room.","free":0}""", "application/problem+json; charset=utf-8", 409);

        var problem = (await Assert.ThrowsAnyAsync<ApiException>(() => Api.None())).Problem!;

        Assert.Equal(("urn:full", "Full", null, "No room.", 0), (problem.Type, problem.Title, problem.Status, problem.Detail, problem.Extensions["free"].GetInt32()));
    }

    [Fact]
    public async Task A_declared_error_is_caught_by_its_type()
    {
        Answer("""{"reason":"sold"}""", status: 409);
        Assert.Equal(new Refusal("sold"), (await Assert.ThrowsAsync<ApiException<Refusal>>(() => Api.Find("1", "", "t"))).Error);

        Answer("""{"minutes":5}""", status: 503);
        Assert.Equal(new Outage(5), (await Assert.ThrowsAsync<ApiException<Outage>>(() => Api.Find("1", "", "t"))).Error);

        Answer("<html>", "text/html", 409);
        Assert.Equal("<html>", (await Assert.ThrowsAsync<ApiException>(() => Api.Find("1", "", "t"))).Content);
    }

    [Fact]
    public async Task A_cut_body_is_never_a_success()
    {
        Respond = context =>
        {
            context.Response.ContentLength = 100;
            return Answer(context, 200, "application/json", Bytes.Of("123"));
        };

        await Assert.ThrowsAnyAsync<HttpRequestException>(() => Api.None());
        await Assert.ThrowsAnyAsync<HttpRequestException>(() => Api.Required<int>());
        await Assert.ThrowsAnyAsync<HttpRequestException>(() => Api.Response<string>());

        var error = await Record.ExceptionAsync(async () => await (await Api.Required<Stream>()).ReadAllAsync());
        Assert.True(error is IOException or HttpRequestException, error?.ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_buffered_body_has_a_limit_that_counts_it_decompressed(bool isCompressed)
    {
        var api = new ResultsClient(Address, new() { Transport = Transport, MaxBufferedBodySize = 1_000_000 });
        var length = 1_000_000;

        Respond = async context =>
        {
            context.Response.Headers.ContentEncoding = isCompressed ? "gzip" : default;
            await using var body = isCompressed ? new GZipStream(context.Response.Body, CompressionLevel.Fastest) : context.Response.Body;
            await body.WriteAsync(new byte[length]);
        };

        Assert.Equal(1_000_000, (await api.Required<byte[]>()).Length);

        length++;
        var error = await Assert.ThrowsAsync<Http2Exception>(() => api.Required<byte[]>());
        Assert.Contains("MaxBufferedBodySize", error.Message, StringComparison.Ordinal);
        Assert.Equal(1_000_001, (await (await api.Required<Stream>()).ReadAllAsync()).Length);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_timeout_covers_the_body_and_is_told_apart_from_cancellation(bool sendsHeaders)
    {
        var clock = new ManualClock();
        var api = new ResultsClient(Address, new() { Transport = Transport, TimeProvider = clock });
        using var cancellation = new CancellationTokenSource();
        using var stalled = new SemaphoreSlim(0);

        Respond = async context =>
        {
            await (sendsHeaders ? context.Response.WriteAsync("{") : Task.CompletedTask);
            stalled.Release();
            await HangAsync(context);
        };

        var hurried = api.Hurried();
        var patient = api.Required<Pet>();
        var cancelled = api.Required<Pet>(cancellation.Token);
        await Task.WhenAll(stalled.WaitAsync(), stalled.WaitAsync(), stalled.WaitAsync()).Soon();

        await cancellation.CancelAsync();
        Assert.Equal(cancellation.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(cancelled.Soon)).CancellationToken);

        clock.Advance(TimeSpan.FromSeconds(2));
        Assert.Contains("timeout of 00:00:02", (await Assert.ThrowsAsync<TimeoutException>(() => hurried)).Message, StringComparison.Ordinal);
        Assert.False(patient.IsCompleted);

        clock.Advance(TimeSpan.FromSeconds(98));
        await Assert.ThrowsAsync<TimeoutException>(() => patient);
    }

    [Fact]
    public async Task A_call_that_is_cancelled_beforehand_sends_nothing()
    {
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Api.None(new CancellationToken(canceled: true)));

        await Api.None();
        Assert.Single(Requests);
    }

    [Fact]
    public async Task A_disposed_client_refuses_calls_and_leaves_the_transport_open()
    {
        var disposed = Api;
        disposed.Dispose();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => disposed.None());
        await Api.None();
    }
}
