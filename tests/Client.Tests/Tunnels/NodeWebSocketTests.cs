using System.Net.WebSockets;
using System.Text.Json;
using Plait.Servers;

namespace Plait.Tests;

/// <summary>The npm package ws, behind a server that speaks HTTP/2 but does not allow extended CONNECT.</summary>
public sealed class NodeWebSocketTests() : WebSocketTests(Way.Fallback)
{
    private const string Script = """
        const server = http2.createSecureServer({ ...tls, allowHTTP1: true });
        const sockets = new WebSocketServer({ noServer: true, handleProtocols: offered => [...offered].at(-1) });
        sockets.on('headers', headers => headers.push('X-Greeting: hello'));

        server.on('upgrade', (request, raw, head) => {
            raw.on('error', () => {});
            if (request.url === '/refuse') return raw.end('HTTP/1.1 403 No\r\nX-Greeting: hello\r\nContent-Length: 3\r\n\r\nNo.');

            sockets.handleUpgrade(request, raw, head, socket => {
                socket.on('error', () => {});
                const scripts = {
                    '/echo': () => socket.on('message', (data, binary) => socket.send(data, { binary })),
                    '/fail': () => socket.close(4000, 'why'),
                    '/pings': () => socket.on('ping', () => socket.send('pinged')),
                    '/mute': () => raw.pause(),
                    '/deaf': () => raw.once('data', () => raw.pause().write(Buffer.from([0x88, 2, 0x03, 0xe8]))),
                    '/cut': () => raw.end(Buffer.from([0x81, 5, 0x61])),
                    '/fragmented-pong': () => raw.write(Buffer.from([0x0a, 1, 0x61, 0x80, 1, 0x62])),
                    '/long-ping': () => raw.write(Buffer.concat([Buffer.from([0x89, 126, 0, 126]), Buffer.alloc(126)])),
                    '/pong-in-pieces': () => raw.write(Buffer.from([0x01, 1, 0x6f, 0x8a, 2, 0]), () => raw.write(Buffer.from([0, 0x80, 1, 0x6b]))),
                };
                scripts[request.url]();
            });
        });
        """;

    private ServerProcess? _server;

    public override async ValueTask InitializeAsync()
    {
        var package = Path.Combine(Prerequisites.RepositoryRoot, "artifacts", "node", "node_modules", "ws");
        Prerequisites.Require(ServerProcess.Find("node") is not null && Directory.Exists(package), "Node with the package ws is not installed.");

        _server = await OutsideServers.StartNodeAsync($"const {{ WebSocketServer }} = require({JsonSerializer.Serialize(package)});\n{Script}");
        Address = _server.Https;
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _server?.Dispose();
    }

    [Fact]
    public async Task A_pong_that_arrives_in_pieces_inside_a_message_does_not_disturb_it()
    {
        await using var channel = await Client.Texts("pong-in-pieces").Soon();

        Assert.Equal("ok", await FirstAsync(channel));
    }

    [Fact]
    public async Task A_close_ends_the_loop_though_a_send_is_stuck()
    {
        await using var channel = await Client.Texts("deaf").Soon();
        var sending = channel.SendAsync(new string('a', 50_000_000)).AsTask();

        Assert.Empty(await channel.ReadAllAsync().ToArrayAsync().AsTask().Soon());
        Assert.False(sending.IsCompletedSuccessfully);
    }

    // RFC 6455 §5.5: a control frame is whole, and has at most 125 bytes.
    [Theory]
    [InlineData("fragmented-pong")]
    [InlineData("long-ping")]
    [InlineData("cut")]
    public async Task A_broken_frame_fails_the_socket(string script)
    {
        await using var channel = await Client.Texts(script).Soon();

        await Assert.ThrowsAsync<WebSocketException>(() => FirstAsync(channel));
    }

    // The platform's WebSocket takes no clock, so these two run on short real intervals.
    [Fact]
    public async Task Keep_alive_sends_pings()
    {
        var settings = new WebSocketSettings { KeepAliveInterval = TimeSpan.FromMilliseconds(20), KeepAliveTimeout = Waiting.Patience };
        await using var channel = await Client.Texts("pings", settings).Soon();

        Assert.Equal("pinged", await FirstAsync(channel));
    }

    [Fact]
    public async Task An_unanswered_ping_fails_the_socket()
    {
        var settings = new WebSocketSettings { KeepAliveInterval = TimeSpan.FromMilliseconds(20), KeepAliveTimeout = TimeSpan.FromMilliseconds(20) };
        await using var channel = await Client.Texts("mute", settings).Soon();

        await Assert.ThrowsAsync<WebSocketException>(() => FirstAsync(channel));
    }
}
