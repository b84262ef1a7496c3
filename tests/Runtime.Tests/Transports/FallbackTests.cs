using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

public sealed class FallbackTests
{
    private int _dials;

    [Fact]
    public async Task ALPN_falls_back_on_the_same_socket_and_the_origin_is_remembered_for_a_while()
    {
        var clock = new ManualClock();
        await using var server = await LocalKestrel.StartAsync(EchoProtocolAsync, new() { Protocols = HttpProtocols.Http1 });
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust(), ConnectCallback = CountAsync, TimeProvider = clock });
        var client = transport.CreateClient(server.Address);

        using var first = await client.PostAsync("/", new StreamContent(new UnseekableStream(Bytes.Of("unread so far"))));
        Assert.Equal("HTTP/1.1 unread so far", await first.Content.ReadAsStringAsync());
        Assert.Equal("HTTP/1.1 ", await client.GetStringAsync("/"));
        Assert.Equal((HttpVersion.Version11, 1), (first.Version, _dials));

        await clock.FireAsync(TimeSpan.FromMinutes(15));
        await client.GetStringAsync("/");
        Assert.Equal(2, _dials);
    }

    [Fact]
    public async Task HTTP_1_1_REQUIRED_falls_back_and_is_remembered()
    {
        var protocols = new ConcurrentQueue<string>();

        await using var server = await LocalKestrel.StartAsync(
            context =>
            {
                protocols.Enqueue(context.Request.Protocol);
                context.Features.Get<IHttpResetFeature>()?.Reset((int)Http2ErrorCode.Http11Required);
                return EchoProtocolAsync(context);
            },
            new() { Protocols = HttpProtocols.Http1AndHttp2 });

        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });
        var client = transport.CreateClient(server.Address);

        Assert.Equal("HTTP/1.1 body", await (await client.PostAsync("/", new StringContent("body"))).Content.ReadAsStringAsync());
        await client.GetStringAsync("/");
        Assert.Equal(["HTTP/2", "HTTP/1.1", "HTTP/1.1"], protocols);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task With_Http2Only_a_server_without_it_is_an_error(bool useTls)
    {
        await using var server = await LocalKestrel.StartAsync(EchoProtocolAsync, new() { Protocols = HttpProtocols.Http1, UseTls = useTls });
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust(), Http2Only = true });

        await transport.CreateClient(server.Address).GetStringAsync("/").FailsWith(Http2ErrorKind.Http2Unavailable);
    }

    [Theory]
    [InlineData(HttpProtocols.Http1, false, "1.1", HttpVersionPolicy.RequestVersionOrLower, "HTTP/1.1 ")]
    [InlineData(HttpProtocols.Http1, false, "2.0", HttpVersionPolicy.RequestVersionOrLower, "HTTP/1.1 ")]
    [InlineData(HttpProtocols.Http2, false, "2.0", HttpVersionPolicy.RequestVersionExact, "HTTP/2 ")]
    [InlineData(HttpProtocols.Http1AndHttp2, true, "1.1", HttpVersionPolicy.RequestVersionOrLower, "HTTP/2 ")]
    [InlineData(HttpProtocols.Http1AndHttp2, true, "1.1", HttpVersionPolicy.RequestVersionExact, "HTTP/1.1 ")]
    public async Task The_scheme_and_a_messages_version_choose_the_protocol(HttpProtocols offered, bool useTls, string version, HttpVersionPolicy policy, string expected)
    {
        await using var server = await LocalKestrel.StartAsync(EchoProtocolAsync, new() { Protocols = offered, UseTls = useTls });
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });
        var client = transport.CreateClient(server.Address);
        client.DefaultRequestVersion = Version.Parse(version);
        client.DefaultVersionPolicy = policy;

        Assert.Equal(expected, await client.GetStringAsync("/"));
    }

    [Theory]
    [InlineData("POST")]
    [InlineData("DELETE")]
    public async Task Over_HTTP_1_1_an_unsafe_request_without_a_body_is_not_resent_when_the_server_hangs_up(string method)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        await using var transport = new Http2Transport(new() { ConnectCallback = CountAsync });

        var call = transport.CreateClient().SendAsync(new HttpRequestMessage(new HttpMethod(method), $"http://{listener.LocalEndpoint}/"));

        using (var reader = new StreamReader(new NetworkStream(await listener.AcceptSocketAsync(), ownsSocket: true)))
        {
            while (await reader.ReadLineAsync() is { Length: > 0 })
            {
            }
        }

        Assert.False((await call.FailsWith(Http2ErrorKind.ConnectionLost)).IsSafeToResend);
        Assert.Equal(1, _dials);
    }

    [Fact]
    public async Task Over_HTTP_1_1_a_line_break_in_a_header_is_refused()
    {
        await using var transport = new Http2Transport(new() { ConnectCallback = CountAsync });
        using var request = new HttpRequestMessage(HttpMethod.Get, "http://127.0.0.1:1/");
        request.Headers.TryAddWithoutValidation("a", "b\r\nInjected: c");

        await transport.CreateClient().SendAsync(request).FailsWith(Http2ErrorKind.InvalidRequest);

        Assert.Equal(0, _dials);
    }

    private static async Task EchoProtocolAsync(HttpContext context) =>
        await context.Response.WriteAsync($"{context.Request.Protocol} {(await context.Request.Body.ReadAllAsync()).AsText()}");

    private ValueTask<Stream> CountAsync(DnsEndPoint endPoint, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _dials);
        return Dialing.TcpDialer.ConnectAsync(endPoint, TimeProvider.System, usesLowWaterMark: true, cancellation);
    }
}
