using System.Net;

namespace Plait.Tests;

public sealed class InterceptorsOverHttp2() : InterceptorTests(Way.Http2);

public sealed class InterceptorsOverFallback() : InterceptorTests(Way.Fallback);

public sealed class InterceptorsOverHttpClient() : InterceptorTests(Way.HttpClient);

public abstract class InterceptorTests(Way way) : ClientSuite(way)
{
    [Fact]
    public async Task Interceptors_run_in_order_and_can_read_and_sign_the_request()
    {
        var log = new List<string>();

        await With(Logging("outer"), Logging("inner")).Implied(new Pet(1, "Rex"), page: 2);

        Assert.Equal([$"outer POST {Address}?page=2 /", $"inner POST {Address}?page=2 /", "inner NoContent", "outer NoContent"], log);
        Assert.Equal("inner:21", Last["x-signature"]);

        Interceptor Logging(string name) => async (request, next, cancellation) =>
        {
            log.Add($"{name} {request.Method} {request.Url} {request.Route}");
            request.SetHeader("X-Signature", $"{name}:{request.Content?.Length}");
            var reply = await next(request, cancellation);
            log.Add($"{name} {reply.StatusCode}");
            return reply;
        };
    }

    [Fact]
    public async Task A_retry_sends_the_whole_body_again_and_the_dropped_reply_is_given_up()
    {
        var givenUp = new TaskCompletionSource();

        Respond = async context =>
        {
            if (Requests.Count == 1)
            {
                // More than SocketsHttpHandler would drain to keep its connection.
                await Answer(context, 503, null, new byte[2_000_000]);
                await HangAsync(context);
                givenUp.SetResult();
            }
        };

        await With(RetryOnce).Send(new MemoryStream(Bytes.Of("body")));

        Assert.Equal(["body", "body"], Requests.Select(request => request.Body.AsText()));
        await givenUp.Task.Soon();
    }

    [Fact]
    public async Task A_retry_of_a_spent_body_is_an_error_and_not_an_empty_request()
    {
        Answer("", status: 503);

        var error = await Assert.ThrowsAnyAsync<HttpRequestException>(() => With(RetryOnce).Send(new UnseekableStream(Bytes.Of("body"))));

        Assert.Contains("only once", error.ToString(), StringComparison.Ordinal);
        Assert.Single(Requests);
    }

    private static async ValueTask<ApiReply> RetryOnce(ApiRequest request, SendRequest next, CancellationToken cancellation)
    {
        var reply = await next(request, cancellation);
        return reply.StatusCode == HttpStatusCode.ServiceUnavailable ? await next(request, cancellation) : reply;
    }

    private BodiesClient With(params Interceptor[] interceptors) => new(Address, new() { Transport = Transport, Interceptors = interceptors });
}
