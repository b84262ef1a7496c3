using System.Net;
using Microsoft.AspNetCore.Http;
using Plait.Servers;

namespace Plait.Tests;

public sealed class ServerInteropTests : IAsyncDisposable
{
    private static readonly byte[] Large = Bytes.Random(5_000_000);

    private readonly Http2Transport _transport = new(new() { Tls = TestCertificate.Trust(), Http2Only = true });

    public ValueTask DisposeAsync() => _transport.DisposeAsync();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Kestrel_echoes_large_bodies_side_by_side_on_one_connection_with_trailers(bool useTls)
    {
        await using var server = await LocalKestrel.StartAsync(
            async context =>
            {
                await context.Request.Body.CopyToAsync(context.Response.Body);
                context.Response.AppendTrailer("connection-id", context.Connection.Id);
            },
            new() { UseTls = useTls });

        var client = _transport.CreateClient(server.Address);

        var connections = await Task.WhenAll(Enumerable.Range(0, 20).Select(async seed =>
        {
            var body = Bytes.Random(1_000_000, seed);
            using var response = await client.PostAsync("/", new ByteArrayContent(body));
            var echoed = await response.Content.ReadAsByteArrayAsync();
            Assert.True(body.SequenceEqual(echoed));
            return response.TrailingHeaders.GetValues("connection-id").Single();
        }));

        Assert.Single(connections.Distinct());
    }

    [Fact]
    public async Task Kestrel_reads_our_padding_trailers_and_priorities_with_a_table_size_of_zero()
    {
        await using var server = await LocalKestrel.StartAsync(
            async context => await context.Response.WriteAsync($"{(await context.Request.Body.ReadAllAsync()).Length} {context.Request.GetTrailer("sum")}"),
            new() { Kestrel = kestrel => kestrel.Limits.Http2.HeaderTableSize = 0 });

        await using var connection = await Http2Connection.ConnectAsync(server.Address, new() { Tls = TestCertificate.Trust(), PaddingBlockSize = 100 });
        using var stream = await connection.OpenStreamAsync(new(HttpMethod.Post, "/") { HasBody = true, Priority = new(), Headers = [new("expect", "100-continue")] });

        Assert.Equal(HttpStatusCode.Continue, (await stream.ReadInformationalAsync().FirstAsync()).StatusCode);
        stream.UpdatePriority(new() { Urgency = 0 });
        await stream.WriteAsync(Large.AsMemory(0, 1_000_001));
        await stream.CompleteAsync([new("sum", "42")]);

        Assert.Equal("1000001 42", await stream.ReadTextAsync());
        Assert.True(await connection.PingAsync() > TimeSpan.Zero);
    }

    [Fact]
    public async Task Nginx_serves_a_large_file_plain_and_compressed_and_a_HEAD()
    {
        Programs.Require("nginx");
        using var nginx = await OutsideServers.StartNginxAsync("location /zipped { alias large; gzip on; gzip_types *; }");
        await File.WriteAllBytesAsync(nginx.PathOf("large"), Large);
        var client = _transport.CreateClient(nginx.Https);

        foreach (var path in new[] { "/large", "/zipped" })
        {
            var body = await client.GetByteArrayAsync(path);
            Assert.True(Large.SequenceEqual(body));
        }

        using var head = await client.SendAsync(new HttpRequestMessage(HttpMethod.Head, "/large"));
        Assert.Equal(Large.Length, head.Content.Headers.ContentLength);
    }

    [Fact]
    public async Task Nginx_turns_down_a_large_upload_early()
    {
        Programs.Require("nginx");
        using var nginx = await OutsideServers.StartNginxAsync("client_max_body_size 1k;");

        using var response = await _transport.CreateClient(nginx.Https).PostAsync("/", new ByteArrayContent(Large));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }

    [Fact]
    public async Task No_POST_is_lost_or_doubled_at_an_nginx_that_rotates_every_100_requests()
    {
        const int Posts = 100_000;
        Programs.Require("nginx");
        using var nginx = await OutsideServers.StartNginxAsync("keepalive_requests 100; access_log seen.log queries; return 200 $args;");
        var client = _transport.CreateClient(nginx.Https);

        await Parallel.ForAsync(0, Posts, new ParallelOptions { MaxDegreeOfParallelism = 100 }, async (number, cancellation) =>
        {
            using var response = await client.PostAsync($"/?{number}", new StringContent("{}"), cancellation);
            Assert.Equal($"{number}", await response.Content.ReadAsStringAsync(cancellation));
        });

        // nginx logs a request just after it has answered it.
        await _transport.DisposeAsync();
        await Waiting.UntilAsync(() => File.ReadLines(nginx.PathOf("seen.log")).Count() >= Posts);
        Assert.Equal(Enumerable.Range(0, Posts), File.ReadLines(nginx.PathOf("seen.log")).Select(int.Parse).Order());
    }

    [Fact]
    public async Task Nghttpd_with_padding_trailers_no_table_and_tiny_windows_serves_and_echoes()
    {
        Programs.Require("nghttpd");
        using var nghttpd = await OutsideServers.StartNghttpdAsync(
            "--padding=255", "--trailer=sum: 1", "--header-table-size=0", "--window-bits=10", "--connection-window-bits=16", "--max-concurrent-streams=2", "--echo-upload");
        await File.WriteAllBytesAsync(nghttpd.PathOf("large"), Large);
        await File.WriteAllTextAsync(nghttpd.PathOf("small"), "small");
        var client = _transport.CreateClient(nghttpd.Https);

        using var download = await client.GetAsync("/large");
        using var echo = await client.PostAsync("/", new ByteArrayContent(Large, 0, 200_000));
        var small = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => client.GetStringAsync("/small")));

        Assert.Equal(Large, await download.Content.ReadAsByteArrayAsync());
        Assert.Equal(["1"], download.TrailingHeaders.GetValues("sum"));
        Assert.Equal(Large[..200_000], await echo.Content.ReadAsByteArrayAsync());
        Assert.Equal(Enumerable.Repeat("small", 100), small);
    }

    [Fact]
    public async Task Nghttpd_pushes()
    {
        Programs.Require("nghttpd");
        using var nghttpd = await OutsideServers.StartNghttpdAsync("--push=/page=/style");
        await File.WriteAllTextAsync(nghttpd.PathOf("page"), "page");
        await File.WriteAllTextAsync(nghttpd.PathOf("style"), "style");
        await using var connection = await Http2Connection.ConnectAsync(nghttpd.Https, new() { Tls = TestCertificate.Trust(), Settings = new() { EnablePush = true } });

        using var page = await connection.OpenStreamAsync(new(HttpMethod.Get, "/page"));
        var push = await connection.ReadPushesAsync().FirstAsync();

        Assert.Equal(("page", "/style", "style"), (await page.ReadTextAsync(), push.Request.Path, await push.Stream.ReadTextAsync()));
    }

    [Fact]
    public async Task Node_speaks_early_hints_trailers_ALTSVC_ORIGIN_settings_and_GOAWAY()
    {
        Programs.Require("node");
        using var node = await OutsideServers.StartNodeAsync("""
            const server = http2.createSecureServer(tls);
            server.on('stream', (stream, headers) => {
              const session = stream.session;
              session.altsvc('h3=":443"', 'https://a.test');
              session.origin('https://b.test');
              stream.additionalHeaders({ ':status': 103, link: '</a.css>' });
              stream.respond({ ':status': 200, secrets: headers[http2.sensitiveHeaders].join() }, { waitForTrailers: true });
              let sum;
              stream.on('trailers', trailers => sum = trailers.sum);
              stream.on('wantTrailers', () => stream.sendTrailers({ sum, window: session.remoteSettings.initialWindowSize }));
              stream.on('close', () => session.goaway(http2.constants.NGHTTP2_ENHANCE_YOUR_CALM, 1, Buffer.from('bye')));
              stream.pipe(stream);
            });
            """);

        await using var connection = await Http2Connection.ConnectAsync(node.Https, new() { Tls = TestCertificate.Trust() });
        await connection.UpdateSettingsAsync(connection.LocalSettings with { InitialWindowSize = 1234 });
        using var stream = await connection.OpenStreamAsync(new(HttpMethod.Post, "/") { HasBody = true, Headers = [new("authorization", "x")] });

        Assert.Equal("</a.css>", (await stream.ReadInformationalAsync().SingleAsync()).Headers["link"]);
        Assert.Equal("authorization", (await stream.GetResponseAsync()).Headers["secrets"]);

        var echoed = stream.ReadTextAsync();
        await stream.WriteAsync(Bytes.Of(new string('e', 100_000)));
        await stream.CompleteAsync([new("sum", "42")]);
        Assert.Equal(100_000, (await echoed).Length);
        Assert.Equal(("42", "1234"), (stream.Trailers["sum"], stream.Trailers["window"]));

        var notices = await connection.ReadNoticesAsync().ToListAsync().AsTask().Soon();
        Assert.Contains(notices, notice => notice is Http2AltSvc { Origin: "https://a.test", FieldValue: "h3=\":443\"" });
        Assert.Contains(notices, notice => notice is Http2OriginSet { Origins: ["https://b.test"] });
        Assert.Contains(notices, notice => notice is Http2GoAway { ErrorCode: Http2ErrorCode.EnhanceYourCalm, DebugText: "bye" });
    }
}
