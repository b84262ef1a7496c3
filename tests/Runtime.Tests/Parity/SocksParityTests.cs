using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

public sealed class SocksParityTests : ParitySuite
{
    /// <summary>Speaks versions 4, 4a and 5, takes every host for 127.0.0.1, and keeps what it was asked for in asked.log.</summary>
    private const string RecordingProxy = """
        const net = require('node:net');
        const server = net.createServer(client => {
            const relay = (host, port, reply) => {
                fs.writeFileSync('asked.log', host);
                const origin = net.connect(port, '127.0.0.1', () => { client.write(Buffer.from(reply)); client.pipe(origin).pipe(client); });
                origin.on('error', () => client.destroy());
            };

            client.on('error', () => {}).once('data', first => {
                if (first[0] === 4) {
                    const [user, name] = first.toString('utf8', 8).split('\0');
                    return relay(`${user}@${name || first.subarray(4, 8).join('.')}`, first.readUInt16BE(2), [0, 90, 0, 0, 0, 0, 0, 0]);
                }

                client.write(Buffer.from([5, 0]));
                client.once('data', request => {
                    const host = request[3] === 3 ? request.subarray(5, -2).toString() : request.subarray(4, -2).toString('hex');
                    relay(host, request.readUInt16BE(request.length - 2), [5, 0, 0, 3, 2, 104, 105, 0, 0]);
                });
            });
        });
        """;

    private static readonly NetworkCredential Login = new("user", "p@ss");

    [Theory]
    [MemberData(nameof(BothOnEachProtocol))]
    public async Task Microsocks_reaches_an_origin_with_and_without_TLS(Handler handler, HttpProtocols protocol)
    {
        var proxy = new WebProxy(await StartMicrosocksAsync()) { Credentials = Login };

        foreach (var useTls in new[] { true, false })
        {
            var address = await ServeAsync(EchoAsync, protocol, useTls);
            var client = Connect(handler, address, new() { Proxy = proxy, Http2Only = protocol == HttpProtocols.Http2 });

            using var response = await client.PostAsync("/", new ByteArrayContent(new byte[300_000]));

            Assert.Equal($"HTTP/{(protocol == HttpProtocols.Http2 ? "2" : "1.1")} 300000 []", await response.Content.ReadAsStringAsync());
        }
    }

    [Theory]
    [InlineData("socks5", "unknown.test", "unknown.test")]
    [InlineData("socks5", "bücher.test", "xn--bcher-kva.test")]
    [InlineData("socks5", "127.0.0.2", "7f000002")]
    [InlineData("socks5", "[::1]", "00000000000000000000000000000001")]
    [InlineData("socks4a", "unknown.test", "user@unknown.test")]
    [InlineData("socks4", "localhost", "user@127.0.0.1")]
    public async Task The_proxy_is_given_the_name_wherever_its_version_can_take_one(string scheme, string host, string asked)
    {
        Programs.Require("node");
        var node = Own(await OutsideServers.StartNodeAsync(RecordingProxy));
        var origin = await ServeAsync(EchoAsync, HttpProtocols.Http1, useTls: false);

        foreach (var handler in Enum.GetValues<Handler>())
        {
            File.Delete(node.PathOf("asked.log"));
            var client = Connect(handler, null, new() { Proxy = new WebProxy($"{scheme}://127.0.0.1:{node.Port}") { Credentials = Login } });

            Assert.Equal("HTTP/1.1 0 []", await client.GetStringAsync($"http://{host}:{origin.Port}/"));
            Assert.Equal(asked, await File.ReadAllTextAsync(node.PathOf("asked.log")));
        }
    }

    [Theory]
    [InlineData(null, Http2ErrorKind.ProxyAuthenticationRequired, "wants credentials")]
    [InlineData("SECRET", Http2ErrorKind.ProxyAuthenticationRequired, "does not take")]
    [InlineData("p@ss", Http2ErrorKind.ProxyRefused, "the connection was refused")]
    public async Task A_refusal_names_its_cause_and_no_secret(string? password, Http2ErrorKind kind, string cause)
    {
        var setup = new Setup { Proxy = new WebProxy(await StartMicrosocksAsync()) { Credentials = password is null ? null : new NetworkCredential("user", password) } };

        var error = await Connect(Handler.Plait, null, setup).GetAsync("https://127.0.0.1:1/").FailsWith(kind);
        var theirs = await Assert.ThrowsAsync<HttpRequestException>(() => Connect(Handler.Sockets, null, setup).GetAsync("https://127.0.0.1:1/"));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("SECRET", error.ToString(), StringComparison.Ordinal);
        Assert.Equal((theirs.HttpRequestError, true), (error.HttpRequestError, error.IsSafeToResend));
    }

    [Theory]
    [InlineData("HTTP/1.1 400 Bad Request\r\n\r\n", Http2ErrorKind.InvalidProxy)]
    [InlineData("\u0005\0\u0005\0\0\u0001\0", Http2ErrorKind.ConnectFailed)]
    public async Task A_proxy_that_speaks_something_else_or_hangs_up_fails_the_dial(string answer, Http2ErrorKind kind)
    {
        var (near, far) = MemoryLink.CreatePair();
        await far.WriteAsync(Bytes.Of(answer));
        await far.DisposeAsync();
        var client = Connect(Handler.Plait, null, new() { Proxy = new WebProxy("socks5://proxy.test"), Dial = (to, _) => new(to.Port == 1080 ? near : null!) });

        await client.GetAsync("https://origin.test/").FailsWith(kind);

        await near.Closed.Soon();
    }

    [Fact]
    public async Task ALL_PROXY_and_NO_PROXY_are_read_from_the_environment()
    {
        if (!OwnProcess.IsThisOne)
        {
            var proxy = Own(new Relay(await StartMicrosocksAsync()));
            await OwnProcess.RunTestAsync(("ALL_PROXY", $"socks5://user:p@ss@127.0.0.1:{proxy.Address.Port}"), ("NO_PROXY", "127.0.0.0/8"));

            // One for each handler by name, and one for the platform, which knows no ranges.
            Assert.Equal(3, proxy.Connections);
            return;
        }

        var address = await ServeAsync(EchoAsync);

        foreach (var handler in Enum.GetValues<Handler>())
        {
            var client = Connect(handler, address, new() { Proxy = HttpClient.DefaultProxy });
            Assert.Equal("HTTP/2 0 []", await client.GetStringAsync($"https://localhost:{address.Port}/"));
            Assert.Equal("HTTP/2 0 []", await client.GetStringAsync("/"));
        }
    }

    private static async Task EchoAsync(HttpContext context) =>
        await context.Response.WriteAsync($"{context.Request.Protocol} {(await context.Request.Body.ReadAllAsync()).Length} [{context.Request.Headers.ProxyAuthorization}]");

    private async Task<Uri> StartMicrosocksAsync()
    {
        Programs.Require("microsocks");
        return new Uri($"socks5://127.0.0.1:{Own(await OutsideServers.StartMicrosocksAsync()).Port}");
    }
}
