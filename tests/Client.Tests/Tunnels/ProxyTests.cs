using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

[ApiClient]
public interface IBehindProxy
{
    [Post("/hash")] Task<string> Hash([Body] Stream body, [Authorize] string token);
}

public sealed class ProxyTests
{
    private readonly ConcurrentQueue<int> _dialedPorts = new();
    private readonly ConcurrentQueue<string> _seenByOrigin = new();

    public static MatrixTheoryData<ProxyKind, HttpProtocols, bool> Pairs =>
        new(Enum.GetValues<ProxyKind>(), [HttpProtocols.Http2, HttpProtocols.Http1], [true, false]);

    [Theory]
    [MemberData(nameof(Pairs))]
    public async Task Every_kind_of_proxy_reaches_every_kind_of_origin(ProxyKind kind, HttpProtocols protocol, bool usesTls)
    {
        using var proxy = await TestProxy.StartAsync(kind);

        // tinyproxy closes a connection after one forwarded answer, unannounced. So none may be idle when a call starts.
        await using var origin = await StartOriginAsync(protocol, usesTls, answersAfter: 3);
        await using var transport = Through(proxy.WithCredentials, http2Only: protocol == HttpProtocols.Http2 && !usesTls);
        var client = new BehindProxyClient(origin.Address, new() { Transport = transport });

        await Task.WhenAll(Enumerable.Range(1, 3).Select(seed => AssertUploadsAsync(client, Bytes.Random(100_000, seed))));

        Assert.Equal([proxy.Address.Port], _dialedPorts.Distinct());
        Assert.Equal([$"{(protocol == HttpProtocols.Http2 ? "HTTP/2" : "HTTP/1.1")}|Bearer origin-token|"], _seenByOrigin.Distinct());
    }

    [Theory]
    [InlineData(ProxyKind.NodeHttps, HttpProtocols.Http2)]
    [InlineData(ProxyKind.NodeHttp2, HttpProtocols.Http2)]
    [InlineData(ProxyKind.NodeHttp2, HttpProtocols.Http1)]
    public async Task Tls_inside_a_slowly_read_tunnel_keeps_its_order(ProxyKind kind, HttpProtocols protocol)
    {
        using var proxy = await TestProxy.StartAsync(kind);
        await using var origin = await StartOriginAsync(protocol, usesTls: true);
        await using var transport = Through(proxy.WithCredentials);
        var client = new BehindProxyClient(Named("slow.test", origin), new() { Transport = transport });

        for (var seed = 0; seed < 5; seed++)
        {
            await AssertUploadsAsync(client, Bytes.Random(20_000_000, seed));
        }
    }

    [Fact]
    public async Task Tunnels_share_a_connection_to_an_http2_proxy_which_sees_nothing_of_the_origins()
    {
        using var proxy = await TestProxy.StartAsync(ProxyKind.NodeHttp2);
        await using var origin = await StartOriginAsync(HttpProtocols.Http2, usesTls: true);
        await using var transport = Through(new WebProxy(new UriBuilder(proxy.Address) { UserName = "user", Password = "secret" }.Uri));

        // No resolver knows these names.
        foreach (var host in new[] { "a.test", "b.test", "c.test" })
        {
            await AssertUploadsAsync(new BehindProxyClient(Named(host, origin), new() { Transport = transport }), [1]);
        }

        Assert.Equal([proxy.Address.Port], _dialedPorts);
        Assert.Equal(3, proxy.Connects.Length);
        Assert.DoesNotContain(proxy.Connects, head => head.Contains("origin-token", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(ProxyKind.Tinyproxy, true)]
    [InlineData(ProxyKind.Tinyproxy, false)]
    [InlineData(ProxyKind.NodeHttp2, true)]
    public async Task Missing_credentials_are_named_as_the_cause(ProxyKind kind, bool usesTls)
    {
        using var proxy = await TestProxy.StartAsync(kind);
        await using var origin = await StartOriginAsync(HttpProtocols.Http1, usesTls);

        var error = await FailureAsync(new WebProxy(proxy.Address), origin.Address);

        Assert.Equal((Http2ErrorKind.ProxyAuthenticationRequired, HttpStatusCode.ProxyAuthenticationRequired), (error.Kind, error.StatusCode));
        Assert.Empty(_seenByOrigin);
    }

    [Theory]
    [InlineData(ProxyKind.NodeHttp)]
    [InlineData(ProxyKind.NodeHttp2)]
    public async Task A_refusal_has_its_status_and_no_secret(ProxyKind kind)
    {
        using var proxy = await TestProxy.StartAsync(kind);
        var address = new UriBuilder(proxy.Address) { UserName = "user", Password = "secret" }.Uri;

        var error = await FailureAsync(new WebProxy(address), new Uri("https://forbidden.test"));

        Assert.Equal((Http2ErrorKind.ProxyRefused, HttpStatusCode.Forbidden, true), (error.Kind, error.StatusCode, error.IsSafeToResend));
        Assert.DoesNotContain("secret@", error.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("socks6://127.0.0.1:1", "https")]
    [InlineData("ftp://127.0.0.1:1", "http")]
    public async Task A_proxy_that_cannot_be_used_is_not_gone_around(string proxy, string scheme)
    {
        var error = await FailureAsync(new WebProxy(proxy), new Uri($"{scheme}://127.0.0.1:1"));

        Assert.Equal(Http2ErrorKind.InvalidProxy, error.Kind);
        Assert.Empty(_dialedPorts);
    }

    [Fact]
    public async Task When_a_NAT_forgets_the_connection_to_the_proxy_one_call_is_lost()
    {
        using var proxy = await TestProxy.StartAsync(ProxyKind.NodeHttp2);
        using var nat = new Relay(proxy.Address);
        await using var origin = await StartOriginAsync(HttpProtocols.Http2, usesTls: true);
        await using var transport = Through(new WebProxy(nat.Address) { Credentials = proxy.WithCredentials.Credentials });
        var client = new BehindProxyClient(origin.Address, new() { Transport = transport });
        var hasty = new BehindProxyClient(origin.Address, new() { Transport = transport, Timeout = TimeSpan.FromMilliseconds(300) });
        await AssertUploadsAsync(client, [1]);

        nat.Forget();
        await Assert.ThrowsAsync<TimeoutException>(() => AssertUploadsAsync(hasty, [2]));

        await AssertUploadsAsync(client, [3]);
    }

    [Fact]
    public async Task A_bypassed_origin_is_dialed_directly()
    {
        await using var origin = await StartOriginAsync(HttpProtocols.Http2, usesTls: true);
        await using var transport = Through(new WebProxy("http://127.0.0.1:1") { BypassProxyOnLocal = true });

        await AssertUploadsAsync(new BehindProxyClient(origin.Address, new() { Transport = transport }), [1]);

        Assert.Equal([origin.Address.Port], _dialedPorts);
    }

    private static Uri Named(string host, LocalKestrel origin) => new UriBuilder(origin.Address) { Host = host }.Uri;

    private static async Task AssertUploadsAsync(BehindProxyClient client, byte[] body) =>
        Assert.Equal(Convert.ToHexString(SHA256.HashData(body)), await client.Hash(new MemoryStream(body), "origin-token").Soon());

    private async Task<Http2Exception> FailureAsync(IWebProxy proxy, Uri origin)
    {
        await using var transport = Through(proxy);
        return await Assert.ThrowsAsync<Http2Exception>(() => new BehindProxyClient(origin, new() { Transport = transport }).Hash(Stream.Null, "origin-token").Soon());
    }

    private Task<LocalKestrel> StartOriginAsync(HttpProtocols protocol, bool usesTls, int answersAfter = 1) => LocalKestrel.StartAsync(
        async context =>
        {
            var request = context.Request;
            _seenByOrigin.Enqueue($"{request.Protocol}|{request.Headers.Authorization}|{request.Headers.ProxyAuthorization}");
            var hash = await SHA256.HashDataAsync(request.Body);

            await Waiting.UntilAsync(() => _seenByOrigin.Count >= answersAfter);
            await context.Response.WriteAsync(Convert.ToHexString(hash));
        },
        new() { Protocols = protocol, UseTls = usesTls });

    private Http2Transport Through(IWebProxy proxy, bool http2Only = false)
    {
        var tls = TestCertificate.Trust();
        tls.TargetHost = "localhost";

        return new Http2Transport(new()
        {
            Proxy = proxy,
            ProxyTls = TestCertificate.Trust(),
            Tls = tls,
            Http2Only = http2Only,
            ConnectCallback = async (target, cancellation) =>
            {
                _dialedPorts.Enqueue(target.Port);
                var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
                await socket.ConnectAsync(IPAddress.Loopback, target.Port, cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            },
        });
    }
}
