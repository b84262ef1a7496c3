using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;
using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class ServerParityTests : ParitySuite
{
    [Theory]
    [MemberData(nameof(Both))]
    public async Task Nginx_with_a_blank_after_a_value_and_Apache_behind_it(Handler handler)
    {
        Programs.Require("nginx", "apache2");
        var apache = Own(await OutsideServers.StartApacheAsync());
        await File.WriteAllTextAsync(apache.PathOf("page.txt"), "from Apache");
        var nginx = Own(await OutsideServers.StartNginxAsync($$"""location / { add_header X-Policy "a; "; proxy_pass {{apache.Http}}; }"""));

        using var response = await Connect(handler, nginx.Https).GetAsync("/page.txt");

        Assert.Equal((HttpVersion.Version20, "from Apache"), (response.Version, await response.Content.ReadAsStringAsync()));
        Assert.Equal(Expect(handler, "a;", "a; "), Header(response, "x-policy"));
        Assert.Equal(Expect(handler, null, "h2,h2c"), Header(response, "upgrade"));
    }

    [Theory]
    [InlineData("keep-alive: timeout=3")]
    [InlineData("connection: keep-alive")]
    [InlineData("content-length: 5, 5")]
    [InlineData("content-length: 5 ")]
    [InlineData("content-type:  text/plain\t")]
    public async Task A_harmless_field_does_not_cost_the_response(string field)
    {
        foreach (var handler in Enum.GetValues<Handler>())
        {
            using var response = await GetScriptedAsync(handler, Headers(1, ":status: 200", field), LastData(1, "hello"));
            Assert.Equal("hello", await response.Content.ReadAsStringAsync());
        }
    }

    [Theory]
    [MemberData(nameof(Both))]
    public async Task Content_with_204(Handler handler)
    {
        using var response = await GetScriptedAsync(handler, Headers(1, ":status: 204"), LastData(1, "null"));

        Assert.Equal((HttpStatusCode.NoContent, Expect(handler, "", "null")), (response.StatusCode, await response.Content.ReadAsStringAsync()));
    }

    [Theory]
    [InlineData("X-Capital: a")]
    [InlineData("transfer-encoding: chunked")]
    [InlineData("content-length: 5, 6")]
    [InlineData("content-length: 6")]
    [InlineData("content-length: five")]
    [InlineData("a: b\r\nc: d")]
    public async Task Only_Plait_refuses_what_could_change_framing_or_meaning(string field)
    {
        byte[][] frames = [Headers(1, ":status: 200", field), LastData(1, "hello")];

        await GetScriptedAsync(Handler.Plait, frames).FailsWith(Http2ErrorKind.MalformedResponse);
        Assert.True((await GetScriptedAsync(Handler.Sockets, frames)).IsSuccessStatusCode);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public async Task A_server_that_holds_its_SETTINGS_until_the_first_request(Handler handler)
    {
        foreach (var method in new[] { HttpMethod.Get, HttpMethod.Delete })
        {
            var (client, server) = ConnectToScript(handler);
            var call = client.SendAsync(Request(client, method, "/"));
            var peer = await server.AcceptSilentlyAsync();
            await peer.ReadPrefaceAsync();

            var request = await peer.ExpectRequestAsync();
            await peer.SendAsync(Settings((EnablePush, 1)), SettingsAck(), Ok(request.StreamId));

            Assert.True((await call.Soon()).IsSuccessStatusCode);
        }
    }

    [Theory]
    [MemberData(nameof(Both))]
    public async Task A_first_burst_at_a_server_with_few_streams_and_no_HPACK_table(Handler handler)
    {
        var seen = new ConcurrentQueue<string>();

        var server = Own(await LocalKestrel.StartAsync(
            context =>
            {
                seen.Enqueue(context.Request.Path);
                return context.Response.WriteAsync(context.Request.Path);
            },
            new() { Kestrel = kestrel => (kestrel.Limits.Http2.MaxStreamsPerConnection, kestrel.Limits.Http2.HeaderTableSize) = (2, 0) }));

        var client = Connect(handler, server.Address);
        var paths = Enumerable.Range(0, 50).Select(number => $"/{number}").ToList();

        Assert.Equal(paths, await Task.WhenAll(paths.Select(path => client.GetStringAsync(path))));
        Assert.Equal(paths.Order(), seen.Order());
    }

    [Theory]
    [MemberData(nameof(BothOnEachProtocol))]
    public async Task After_421_only_Plait_tries_a_new_connection_and_leaves_the_old(Handler handler, HttpProtocols protocol)
    {
        var connections = new ConcurrentQueue<string>();

        var address = await ServeAsync(
            async context =>
            {
                connections.Enqueue(context.Connection.Id);
                var body = await context.Request.Body.ReadAllAsync();
                context.Response.StatusCode = context.Connection.Id == connections.First() ? 421 : 200;
                await context.Response.Body.WriteAsync(body);
            },
            protocol);

        var client = Connect(handler, address);
        using var first = await client.PostAsync("/", new StringContent("body"));
        using var second = await client.GetAsync("/");

        var expected = Expect(handler, HttpStatusCode.OK, HttpStatusCode.MisdirectedRequest);
        Assert.Equal((expected, "body", expected), (first.StatusCode, await first.Content.ReadAsStringAsync(), second.StatusCode));
        Assert.Equal(Expect(handler, (3, 2), (2, 1)), (connections.Count, connections.Distinct().Count()));
    }

    [Theory]
    [InlineData(HttpProtocols.Http2, true, 2)]
    [InlineData(HttpProtocols.Http1, true, 2)]
    [InlineData(HttpProtocols.Http2, false, 1)]
    [InlineData(HttpProtocols.Http1, false, 1)]
    public async Task A_second_421_or_one_for_a_spent_body_is_the_answer(HttpProtocols protocol, bool canReplay, int requests)
    {
        var connections = new ConcurrentQueue<string>();

        var address = await ServeAsync(
            async context =>
            {
                connections.Enqueue(context.Connection.Id);
                await context.Request.Body.ReadAllAsync();
                context.Response.StatusCode = 421;
            },
            protocol);

        var source = canReplay ? new MemoryStream([1]) : new UnseekableStream([1]);
        using var response = await Connect(Handler.Plait, address).PostAsync("/", new StreamContent(source));

        Assert.Equal(HttpStatusCode.MisdirectedRequest, response.StatusCode);
        Assert.Equal((requests, requests), (connections.Count, connections.Distinct().Count()));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public async Task Only_Plait_decompresses_by_default_and_only_the_platform_keeps_cookies(Handler handler)
    {
        var stored = new MemoryStream();

        using (var gzip = new GZipStream(stored, CompressionLevel.Fastest))
        {
            gzip.Write("object"u8);
        }

        var address = await ServeAsync(async context =>
        {
            context.Response.Headers.ContentEncoding = "gzip";
            context.Response.Headers.SetCookie = "a=b";
            context.Response.Headers["x-cookie"] = $"[{context.Request.Headers.Cookie}]";
            await context.Response.Body.WriteAsync(stored.ToArray());
        });

        var client = Connect(handler, address);
        Assert.Equal(Expect(handler, Bytes.Of("object"), stored.ToArray()), await client.GetByteArrayAsync("/"));
        Assert.Equal(Expect(handler, "[]", "[a=b]"), Header(await client.GetAsync("/"), "x-cookie"));

        var remedied = Own(new Http2Transport(new() { Tls = TestCertificate.Trust(), ContentDecoders = [] }));
        Assert.Equal(stored.ToArray(), await remedied.CreateClient(address).GetByteArrayAsync("/"));
    }

    private static string? Header(HttpResponseMessage response, string name) =>
        response.Headers.NonValidated.TryGetValues(name, out var values) ? values.ToString() : null;

    private async Task<HttpResponseMessage> GetScriptedAsync(Handler handler, params byte[][] frames)
    {
        var (client, server) = ConnectToScript(handler);
        var call = client.GetAsync("/");
        var peer = await server.AcceptAsync();
        await peer.ExpectRequestAsync();
        await peer.SendAsync(frames);
        return await call.Soon();
    }
}
