using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

public sealed class RedirectParityTests : ParitySuite
{
    private static readonly (string Name, string Value)[] Meaningful =
    [
        ("Accept", "text/csv"), ("Accept-Language", "de"), ("Accept-Encoding", "identity"), ("User-Agent", "test/1"),
        ("If-Match", "\"1\""), ("If-None-Match", "*"), ("If-Range", "\"1\""), ("If-Unmodified-Since", "Sun, 06 Nov 1994 08:49:37 GMT"),
        ("Range", "bytes=6-"), ("Cache-Control", "no-cache"), ("Prefer", "return=minimal"), ("Idempotency-Key", "7"), ("Overwrite", "F"),
        ("Content-Range", "bytes 0-3/9"), ("Content-Disposition", "attachment"), ("Content-MD5", "AAAA"), ("Content-Digest", "sha-256=:AA==:"),
    ];

    [Theory]
    [MemberData(nameof(Both))]
    public async Task A_range_is_still_a_range_on_another_port(Handler handler)
    {
        Programs.Require("nginx");
        var nginx = Own(await OutsideServers.StartNginxAsync(""));
        await File.WriteAllTextAsync(nginx.PathOf("file.txt"), "first second");
        var client = Connect(handler, await ServeAsync(RedirectOrEchoAsync));
        var request = Request(client, HttpMethod.Get, To(307, $"{nginx.Https}file.txt"));
        request.Headers.Range = new(6, null);

        using var response = await client.SendAsync(request);

        Assert.Equal((HttpStatusCode.PartialContent, "second"), (response.StatusCode, await response.Content.ReadAsStringAsync()));
    }

    [Theory]
    [MemberData(nameof(BothOnEachProtocol))]
    public async Task What_a_request_means_travels_to_another_host_and_what_may_be_a_secret_does_not(Handler handler, HttpProtocols protocol)
    {
        var other = new UriBuilder(await ServeAsync(RedirectOrEchoAsync, protocol)) { Host = "localhost" }.Uri;

        var seen = await PutAsync(Connect(handler, await ServeAsync(RedirectOrEchoAsync, protocol)), To(307, $"{other}"));

        Assert.All(Meaningful, field => Assert.Contains($"{field.Name.ToLowerInvariant()}: {field.Value}", seen));
        Assert.DoesNotContain("authorization: Bearer token", seen);
        Assert.Equal(Expect(handler, (false, false), (true, true)), (seen.Contains("x-api-key: key"), seen.Contains("cookie: a=b")));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public async Task From_http_to_https_on_one_host_unknown_headers_travel_too(Handler handler)
    {
        var secure = await ServeAsync(RedirectOrEchoAsync);
        var client = Connect(handler, await ServeAsync(RedirectOrEchoAsync, HttpProtocols.Http1, useTls: false));

        var sameHost = await PutAsync(client, To(308, $"{secure}"));
        var otherHost = await PutAsync(client, To(308, $"https://localhost:{secure.Port}/"));

        Assert.Contains("accept: text/csv", sameHost);
        Assert.Contains("x-api-key: key", sameHost);
        Assert.DoesNotContain("authorization: Bearer token", sameHost);
        Assert.Equal(Expect(handler, false, true), otherHost.Contains("x-api-key: key"));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public async Task The_headers_of_the_content_go_when_it_does_and_only_Plait_keeps_credentials_at_home(Handler handler)
    {
        var seen = await PutAsync(Connect(handler, await ServeAsync(RedirectOrEchoAsync)), To(303, "/there"));

        // The platform does not know the digest for one of the content's.
        Assert.Equal(Expect(handler, 0, 1), seen.Count(line => line.StartsWith("content-", StringComparison.Ordinal)));
        Assert.Equal(Expect(handler, true, false), seen.Contains("authorization: Bearer token"));
    }

    [Theory]
    [InlineData("", "/there#theirs", "#theirs")]
    [InlineData("#mine", "/there", "#mine")]
    [InlineData("#mine", "/there#theirs", "#theirs")]
    [InlineData("", "/?status=302&to=/there#first", "#first")]
    public async Task The_final_address_has_the_last_fragment_that_was_given(string own, string location, string expected)
    {
        var address = await ServeAsync(RedirectOrEchoAsync);

        foreach (var handler in Enum.GetValues<Handler>())
        {
            using var response = await Connect(handler, address).GetAsync(To(302, location) + own);
            Assert.Equal($"{address}there{expected}", response.RequestMessage!.RequestUri!.AbsoluteUri);
        }
    }

    private static string To(int status, string location) => $"/?status={status}&to={Uri.EscapeDataString(location)}";

    private static async Task<string[]> PutAsync(HttpClient client, string target)
    {
        using var request = Request(client, HttpMethod.Put, target);
        request.Content = new ByteArrayContent(Bytes.Of("body"));

        foreach (var (name, value) in Meaningful.Concat([("Authorization", "Bearer token"), ("Cookie", "a=b"), ("X-Api-Key", "key")]))
        {
            Assert.True(request.Headers.TryAddWithoutValidation(name, value) || request.Content.Headers.TryAddWithoutValidation(name, value));
        }

        using var response = await client.SendAsync(request);
        return (await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync()).Split('\n');
    }

    private static async Task RedirectOrEchoAsync(HttpContext context)
    {
        var request = context.Request;
        await request.Body.ReadAllAsync();

        if (int.TryParse(request.Query["status"], out var status))
        {
            context.Response.StatusCode = status;
            context.Response.Headers.Location = request.Query["to"];
            return;
        }

        await context.Response.WriteAsync(string.Join('\n', request.Headers.Select(header => $"{header.Key.ToLowerInvariant()}: {header.Value}")));
    }
}
