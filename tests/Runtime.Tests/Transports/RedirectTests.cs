using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

public sealed class RedirectsOverHttp2() : RedirectTests(HttpProtocols.Http2);

public sealed class RedirectsOverHttp11() : RedirectTests(HttpProtocols.Http1);

public abstract class RedirectTests(HttpProtocols protocol) : BothProtocols(protocol)
{
    [Theory]
    [InlineData(300, "POST")]
    [InlineData(301, "POST")]
    [InlineData(301, "PUT")]
    [InlineData(302, "POST")]
    [InlineData(302, "DELETE")]
    [InlineData(303, "PUT")]
    [InlineData(303, "HEAD")]
    [InlineData(304, "GET")]
    [InlineData(307, "POST")]
    [InlineData(308, "PATCH")]
    public async Task The_method_and_body_after_a_redirect_are_those_of_HttpClient(int status, string method)
    {
        var ours = await ConnectAsync(RedirectOrEchoAsync);
        using var theirs = new HttpClient(new SocketsHttpHandler { SslOptions = TestCertificate.Trust(), UseProxy = false }) { BaseAddress = ours.BaseAddress };

        Assert.Equal(await SendAsync(theirs), await SendAsync(ours));

        async Task<string> SendAsync(HttpClient client)
        {
            using var request = new HttpRequestMessage(new HttpMethod(method), $"/from/here?status={status}&to=../there") { Version = HttpVersion.Version20 };
            request.Content = method is "GET" or "HEAD" ? null : new StringContent("body");
            using var response = await client.SendAsync(request);
            return $"{response.StatusCode} {request.Method} {request.RequestUri} {await response.Content.ReadAsStringAsync()}";
        }
    }

    [Fact]
    public async Task A_call_that_fails_after_a_redirect_is_not_safe_to_resend()
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);

        var error = await client.PostAsync("/?status=303&to=https://127.0.0.1:1/", new StringContent("body")).FailsWith(Http2ErrorKind.ConnectFailed);

        Assert.False(error.IsSafeToResend);
    }

    [Fact]
    public async Task A_message_that_is_sent_again_after_a_redirect_has_lost_what_was_not_forwarded()
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);
        var other = await ServeAsync(RedirectOrEchoAsync);
        using var request = new HttpRequestMessage(HttpMethod.Get, $"/?status=302&to={other}") { Headers = { { "X-Api-Key", "key" } } };

        using var response = await client.SendAsync(request);

        Assert.Equal(other, request.RequestUri);
        Assert.False(request.Headers.Contains("X-Api-Key"));
    }

    [Fact]
    public async Task Its_content_has_lost_that_too_and_the_callers_own_has_not()
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);
        var other = await ServeAsync(RedirectOrEchoAsync);
        using var content = new StringContent("body") { Headers = { { "X-Api-Key", "key" } } };

        using var response = await client.PostAsync($"/?status=307&to={other}", content);

        var resent = response.RequestMessage!.Content!;
        Assert.Equal(["Content-Type", "Content-Length"], resent.Headers.Select(header => header.Key));
        Assert.Equal("body", await resent.ReadAsStringAsync());
        Assert.True(content.Headers.Contains("X-Api-Key"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Content_of_ones_own_with_a_length_is_written_again(bool isPart)
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);
        var text = new string('a', 100_000);
        using var own = new WrittenContent(stream => stream.WriteAsync(Bytes.Of(text)).AsTask(), text.Length);
        using var parts = new MultipartContent { own };

        using var response = await client.PostAsync("/?status=307&to=/there", isPart ? parts : own);

        Assert.Contains(text, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Content_that_gives_less_the_second_time_fails_the_call()
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);
        using var source = new MemoryStream(new byte[100_000]);
        using var own = new WrittenContent(source.CopyToAsync, source.Length);

        await Assert.ThrowsAnyAsync<HttpRequestException>(() => client.PostAsync("/?status=307&to=/there", own));
    }

    [Fact]
    public async Task A_multipart_body_is_replayed_with_the_bytes_that_its_content_has()
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);
        using var sent = Create();
        using var expected = Create();
        Assert.NotNull(sent.Headers.ContentLength);

        using var response = await client.PostAsync("/?status=307&to=/there", sent);

        Assert.Contains(await expected.ReadAsStringAsync(), await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);

        static MultipartFormDataContent Create() => new("boundary") { { new StreamContent(new MemoryStream(Bytes.Of("bytes"))), "file" } };
    }

    [Fact]
    public async Task The_callers_headers_go_to_the_same_origin_and_not_to_another_or_back_from_it()
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);
        var other = await ServeAsync(RedirectOrEchoAsync);

        Assert.Equal("POST text/plain; charset=utf-8 body Bearer token, a=b, key", await SendAsync("/there"));
        Assert.Equal("POST text/plain; charset=utf-8 body , , ", await SendAsync($"{other}there"));
        Assert.Equal("POST text/plain; charset=utf-8 body , , ", await SendAsync($"{other}?status=307&to={client.BaseAddress}there"));

        async Task<string> SendAsync(string location)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, $"/?status=307&to={Uri.EscapeDataString(location)}")
            {
                Content = new StringContent("body"),
                Headers = { { "Authorization", "Bearer token" }, { "Cookie", "a=b" }, { "X-Api-Key", "key" } },
            };

            return await (await client.SendAsync(request)).Content.ReadAsStringAsync();
        }
    }

    [Theory]
    [InlineData("http://127.0.0.1:1/")]
    [InlineData("file:///etc/hostname")]
    [InlineData("https://[bad")]
    public async Task A_redirect_away_from_https_is_returned_as_it_is(string location)
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);

        Assert.Equal(HttpStatusCode.Found, (await client.GetAsync($"/?status=302&to={Uri.EscapeDataString(location)}")).StatusCode);
    }

    [Fact]
    public async Task A_redirect_that_needs_a_spent_body_is_returned_as_it_is()
    {
        var client = await ConnectAsync(RedirectOrEchoAsync);

        using var response = await client.PostAsync("/?status=307&to=/there", new StreamContent(new UnseekableStream(Bytes.Of("once"))));

        Assert.Equal(HttpStatusCode.TemporaryRedirect, response.StatusCode);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public async Task A_loop_ends_at_the_limit(int limit)
    {
        var requests = 0;

        var client = await ConnectAsync(
            context =>
            {
                context.Response.Redirect($"/{++requests}");
                return Task.CompletedTask;
            },
            new() { Tls = TestCertificate.Trust(), MaxRedirects = limit });

        Assert.Equal(HttpStatusCode.Found, (await client.GetAsync("/")).StatusCode);
        Assert.Equal(limit + 1, requests);
    }

    [Theory]
    [InlineData(true, "first=1; second=2")]
    [InlineData(false, "")]
    public async Task Cookies_are_kept_only_on_request_and_then_across_a_redirect(bool keepsCookies, string expected)
    {
        var client = await ConnectAsync(
            context =>
            {
                if (context.Request.Path != "/login")
                {
                    return context.Response.WriteAsync(context.Request.Headers.Cookie.ToString());
                }

                context.Response.Headers.SetCookie = new(["first=1", "foreign=1; Domain=other.test", "second=2"]);
                context.Response.Redirect("/home");
                return Task.CompletedTask;
            },
            new() { Tls = TestCertificate.Trust(), Cookies = keepsCookies ? new CookieContainer() : null });

        Assert.Equal(expected, await client.GetStringAsync("/login"));
        Assert.Equal(expected, await client.GetStringAsync("/later"));
    }

    private static async Task RedirectOrEchoAsync(HttpContext context)
    {
        var request = context.Request;
        var body = (await request.Body.ReadAllAsync()).AsText();

        if (int.TryParse(request.Query["status"], out var status))
        {
            context.Response.StatusCode = status;
            context.Response.Headers.Location = request.Query["to"];
            return;
        }

        await context.Response.WriteAsync(
            $"{request.Method} {request.ContentType} {body} {request.Headers.Authorization}, {request.Headers.Cookie}, {request.Headers["x-api-key"]}");
    }
}
