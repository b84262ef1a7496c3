using System.Net;
using Microsoft.AspNetCore.Http;

namespace Plait.Tests;

public sealed class HeadersOverHttp2() : HeaderTests(Way.Http2);

public sealed class HeadersOverFallback() : HeaderTests(Way.Fallback);

public sealed class HeadersOverHttpClient() : HeaderTests(Way.HttpClient);

[Headers("X-Base: base", "X-Interface: base")]
public interface IHeadersBase
{
    [Get] Task Inherited();
}

[ApiClient]
[Headers("X-Interface: interface", "X-Method: interface", "X-Parameter: interface", "Accept: a/b")]
public interface IHeaders : IHeadersBase
{
    [Get, Headers("x-method: method", "X-Parameter: method")] Task Layers([Header("X-PARAMETER")] string? value);

    [Get, Headers("X-Interface", "X-Empty:", "X-Twice: a", "X-Twice: b")] Task Constants();

    [Get, Headers("User-Agent: odd (agent)  /1,x", "Accept: text/html;Q=0.50,*/*", "Content-Type: a/b;c=D", "If-Match: unquoted")] Task Verbatim();

    [Get] Task Collection([HeaderCollection] IDictionary<string, string?> headers);

    [Get] Task Typed([Header("X-List")] int[] list, [Header("If-Modified-Since", Format = "R")] DateTimeOffset since);

    [Get] Task Authorized([Authorize] string? token);

    [Get] Task Basic([Authorize("Basic")] string credentials);

    [Post] Task Relay([Body] HttpContent content);

    [Post] Task<string?> Post([Body] Stream? body = null, CancellationToken cancellation = default);

    [Get, Headers("X-Own: method")] Task Follow([Url] string url, [Authorize] string? token = null, int? page = null);
}

public abstract class HeaderTests(Way way) : ClientSuite(way)
{
    private int _fetches;

    private HeadersClient Api => new(Address, new ApiOptions
    {
        Transport = Transport,
        Headers = new Dictionary<string, string> { ["X-Options"] = "options", ["x-interface"] = "options" },
    });

    [Fact]
    public async Task An_inner_header_replaces_an_outer_one_and_null_removes_it()
    {
        await Api.Layers("parameter");
        Assert.Equal(("options", "interface", "method", "parameter"), (Last["x-options"], Last["x-interface"], Last["x-method"], Last["x-parameter"]));

        await Api.Layers(null);
        Assert.Null(Last["x-parameter"]);

        await Api.Inherited();
        Assert.Equal(("base", "interface"), (Last["x-base"], Last["x-interface"]));
    }

    [Fact]
    public async Task A_constant_header_can_be_removed_empty_or_repeated()
    {
        await Api.Constants();

        Assert.Equal((null, "", "a, b"), (Last["x-interface"], Last["x-empty"], Last["x-twice"]));
    }

    [Fact]
    public async Task Values_are_sent_exactly_as_written()
    {
        await Api.Verbatim();

        Assert.Equal(("odd (agent)  /1,x", "text/html;Q=0.50,*/*", "a/b;c=D", "unquoted"), (Last["user-agent"], Last["accept"], Last["content-type"], Last["if-match"]));
    }

    [Fact]
    public async Task Collections_lists_formats_and_credentials_are_sent()
    {
        await Api.Collection(new Dictionary<string, string?> { ["X-New"] = "new", ["x-options"] = "replaced", ["X-Method"] = null });
        Assert.Equal(("new", "replaced", null), (Last["x-new"], Last["x-options"], Last["x-method"]));

        await Api.Typed([1, 2], new DateTimeOffset(2026, 1, 2, 5, 4, 5, TimeSpan.FromHours(2)));
        Assert.Equal(("1, 2", "Fri, 02 Jan 2026 03:04:05 GMT"), (Last["x-list"], Last["if-modified-since"]));

        await Api.Authorized("t");
        await Api.Basic("dTpw");
        await Api.Authorized(null);
        Assert.Equal(["Bearer t", "Basic dTpw", null], Requests.TakeLast(3).Select(request => request["authorization"]));
    }

    [Theory]
    [InlineData("SECRET\r\nX-Injected: 1")]
    [InlineData("SECRET\0")]
    [InlineData("SECRET\u007f")]
    [InlineData("SECRET ")]
    [InlineData("SECRET é")]
    public async Task An_illegal_value_is_refused_by_the_headers_name_and_never_shown(string value)
    {
        var errors = new Dictionary<string, ArgumentException>
        {
            ["X-PARAMETER"] = await AssertRefusedAsync(() => Api.Layers(value)),
            ["Authorization"] = await AssertRefusedAsync(() => Api.Authorized(value)),
            ["X-Entry"] = await AssertRefusedAsync(() => Api.Collection(new Dictionary<string, string?> { ["X-Entry"] = value })),
            ["X-Name"] = await AssertRefusedAsync(() => Api.Collection(new Dictionary<string, string?> { [$"X-Name: {value}"] = "v" })),
            ["X-Option"] = Assert.Throws<ArgumentException>(() => new HeadersClient(Address, new() { Headers = new Dictionary<string, string> { ["X-Option"] = value } })),
        };

        Assert.All(errors, error => Assert.Contains($"'{error.Key}'", error.Value.Message, StringComparison.Ordinal));
        Assert.All(errors, error => Assert.DoesNotContain("SECRET", error.Value.ToString(), StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_link_to_the_clients_own_origin_gets_its_credentials_and_one_to_another_does_not()
    {
        var api = new HeadersClient(new Uri(Address, "/v1/?key=SECRET"), new ApiOptions
        {
            Transport = Transport,
            Headers = new Dictionary<string, string> { ["X-Key"] = "SECRET", ["If-None-Match"] = "*" },
            TokenProvider = new TokenProvider(_ => Task.FromResult("SECRET")),
        });

        await api.Follow("pets?after=a%2Fb#fragment", page: 2);
        Assert.Equal(("/v1/pets?after=a%2Fb&page=2", "SECRET", "Bearer SECRET"), (Last.Target, Last["x-key"], Last["authorization"]));

        await api.Follow($"{await StartServerAsync()}elsewhere", token: "SECRET");
        Assert.Equal(("/elsewhere", "a/b", "method", null), (Last.Target, Last["accept"], Last["x-own"], Last["x-interface"]));
        Assert.Equal("*", Last["if-none-match"]);
        Assert.DoesNotContain(Last.Headers.Values, value => value.Contains("SECRET", StringComparison.Ordinal));

        await AssertRefusedAsync(() => api.Follow("file:///etc/hostname"));
    }

    [Fact]
    public async Task Concurrent_calls_share_one_fetch_and_one_refresh()
    {
        var api = WithTokens();
        Respond = RequireToken(2);

        await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => api.Post(new MemoryStream(Bytes.Of("body")))));

        Assert.Equal(2, _fetches);
        Assert.Equal(Enumerable.Repeat("body", 30), Requests.Where(request => request["authorization"] == "Bearer token2").Select(request => request.Body.AsText()));
    }

    [Fact]
    public async Task A_second_401_is_the_result()
    {
        Respond = RequireToken(99);

        Assert.Equal(HttpStatusCode.Unauthorized, (await Assert.ThrowsAsync<ApiException>(() => WithTokens().Post())).StatusCode);
        Assert.Equal(["Bearer token1", "Bearer token2"], Requests.Select(request => request["authorization"]));
    }

    [Fact]
    public async Task Content_that_may_be_spent_leaves_the_401_as_the_result()
    {
        using var source = new MemoryStream(new byte[100_000]);
        using var content = new WrittenContent(source.CopyToAsync, source.Length);
        Respond = RequireToken(2);

        Assert.Equal(HttpStatusCode.Unauthorized, (await Assert.ThrowsAsync<ApiException>(() => WithTokens().Relay(content))).StatusCode);
    }

    [Fact]
    public async Task A_spent_body_is_not_resent_but_the_next_call_has_a_new_token()
    {
        var api = WithTokens();
        Respond = RequireToken(2);

        await Assert.ThrowsAsync<ApiException>(() => api.Post(new UnseekableStream([1])));
        await api.Post();

        Assert.Equal(["Bearer token1", "Bearer token2"], Requests.Select(request => request["authorization"]));
    }

    [Fact]
    public async Task A_calls_own_credentials_win_over_the_provider()
    {
        await WithTokens().Authorized("own");

        Assert.Equal(("Bearer own", 0), (Last["authorization"], _fetches));
    }

    [Fact]
    public async Task A_fetch_outlives_one_cancelled_caller_but_not_all_and_a_failed_one_is_not_kept()
    {
        var fetches = new[] { new TaskCompletionSource<string>(), new(), new() };
        var started = new TaskCompletionSource();
        var tokens = new TokenProvider(_ =>
        {
            var fetch = fetches[_fetches++];
            started.TrySetResult();
            return fetch.Task;
        });

        var api = new HeadersClient(Address, new() { Transport = Transport, TokenProvider = tokens });
        using var alone = new CancellationTokenSource();
        using var oneOfTwo = new CancellationTokenSource();

        var abandoned = api.Post(null, alone.Token);
        await started.Task.Soon();
        await alone.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(abandoned.Soon);

        fetches[1].SetException(new TimeZoneNotFoundException());
        await Assert.ThrowsAsync<TimeZoneNotFoundException>(() => api.Post());

        var quitter = api.Post(null, oneOfTwo.Token);
        var stayer = api.Post();
        await oneOfTwo.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(quitter.Soon);
        fetches[2].SetResult("third");
        await stayer.Soon();

        Assert.Equal("Bearer third", Assert.Single(Requests)["authorization"]);
    }

    private static RequestDelegate RequireToken(int number) =>
        context => Answer(context, context.Request.Headers.Authorization == $"Bearer token{number}" ? 204 : 401, null, []);

    private HeadersClient WithTokens() =>
        new(Address, new() { Transport = Transport, TokenProvider = new TokenProvider(_ => Task.FromResult($"token{Interlocked.Increment(ref _fetches)}")) });
}
