using System.Collections.Concurrent;
using System.Net;
using System.Net.WebSockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Plait.Servers;

namespace Plait.Tests;

[ApiClient]
public interface IHandshakes
{
    [WebSocket("/{+path}", Subprotocols = ["chat"])]
    Task<WebSocketChannel<string, string>> Open(string path, string? to = null, [Authorize] string? token = null, WebSocketSettings? settings = null);
}

public sealed class WebSocketHandshakeTests : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _seen = new();
    private readonly List<LocalKestrel> _servers = [];
    private readonly Http2Transport _transport = new(new() { Tls = TestCertificate.Trust() });
    private readonly HttpClient _http = new(new SocketsHttpHandler { SslOptions = TestCertificate.Trust() }) { DefaultRequestVersion = HttpVersion.Version20 };

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        await _transport.DisposeAsync();

        foreach (var server in _servers)
        {
            await server.DisposeAsync();
        }
    }

    [Theory]
    [InlineData(Way.Http2)]
    [InlineData(Way.HttpClient)]
    public async Task A_route_that_knows_only_GET_is_opened_by_an_upgrade_and_that_is_remembered(Way way)
    {
        var address = await ServeAsync(HttpProtocols.Http1AndHttp2);
        var options = new ApiOptions { Transport = way == Way.Http2 ? _transport : new HttpClientTransport(_http) };

        Assert.Equal("HTTP/1.1 chat Bearer token", await GreetingAsync(new HandshakesClient(address, options).Open("get", token: "token")));
        await GreetingAsync(new HandshakesClient(address, options).Open("get"));

        Assert.Equal(["CONNECT /get", "GET /get", "GET /get"], _seen);
    }

    [Theory]
    [InlineData(HttpProtocols.Http1AndHttp2, "status/403", 403, 1)]
    [InlineData(HttpProtocols.Http1AndHttp2, "status/503", 503, 1)]
    [InlineData(HttpProtocols.Http1AndHttp2, "missing", 404, 2)]
    [InlineData(HttpProtocols.Http2, "get", 405, 1)]
    public async Task A_real_refusal_is_the_answer_and_teaches_nothing(HttpProtocols protocols, string path, int status, int requests)
    {
        var client = Client(await ServeAsync(protocols));

        Assert.Equal(status, (int)(await Assert.ThrowsAsync<ApiException>(() => client.Open(path).Soon())).StatusCode);

        Assert.Equal(requests, _seen.Count);
        Assert.StartsWith("HTTP/2", await GreetingAsync(client.Open("any")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_handshake_that_may_have_run_is_not_sent_again()
    {
        var client = Client(await ServeAsync(HttpProtocols.Http1AndHttp2));

        Assert.Equal(500, (int)(await Assert.ThrowsAsync<ApiException>(() => client.Open("guarded/500").Soon())).StatusCode);
    }

    [Theory]
    [InlineData(302)]
    [InlineData(501)]
    public async Task An_error_page_for_the_wrong_method_leads_to_the_upgrade_too(int status)
    {
        var client = Client(await ServeAsync(HttpProtocols.Http1AndHttp2));

        Assert.StartsWith("HTTP/1.1", await GreetingAsync(client.Open($"guarded/{status}")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(HttpProtocols.Http2, "wss", "HTTP/2")]
    [InlineData(HttpProtocols.Http2, "ws", "HTTP/2")]
    [InlineData(HttpProtocols.Http1AndHttp2, "https", "HTTP/2")]
    [InlineData(HttpProtocols.Http1, "https", "HTTP/1.1")]
    public async Task A_client_from_the_container_picks_the_version_as_its_runtime_does(HttpProtocols protocols, string scheme, string version)
    {
        var address = new UriBuilder(await ServeAsync(protocols, useTls: scheme != "ws")) { Scheme = scheme }.Uri;
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust(), Http2Only = scheme == "ws" });
        var services = new ServiceCollection();
        services.AddPlaitClient<IHandshakes>(address, _ => new() { Transport = transport });
        await using var provider = services.BuildServiceProvider();

        Assert.StartsWith(version, await GreetingAsync(provider.GetRequiredService<IHandshakes>().Open("any")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Settings_choose_the_version()
    {
        var client = Client(await ServeAsync(HttpProtocols.Http1AndHttp2));
        var cleartext = Client(await ServeAsync(HttpProtocols.Http2, useTls: false));
        WebSocketSettings old = new() { HttpVersion = HttpVersion.Version11 };
        WebSocketSettings modern = new() { HttpVersion = HttpVersion.Version20 };

        Assert.StartsWith("HTTP/1.1", await GreetingAsync(client.Open("any", settings: old)), StringComparison.Ordinal);
        Assert.StartsWith("HTTP/2", await GreetingAsync(cleartext.Open("any", settings: modern)), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await Assert.ThrowsAsync<ApiException>(() => client.Open("get", settings: modern))).StatusCode);

        Assert.Equal(["GET /any", "CONNECT /any", "CONNECT /get"], _seen);
        Assert.Throws<ArgumentOutOfRangeException>(() => new WebSocketSettings { HttpVersion = HttpVersion.Version30 });
    }

    [Fact]
    public async Task HTTP_1_1_on_a_transport_without_it_is_an_error()
    {
        await using var transport = new Http2Transport(new() { Http2Only = true });
        var client = new HandshakesClient(new Uri("http://127.0.0.1:1"), new() { Transport = transport });

        var error = await Assert.ThrowsAsync<Http2Exception>(() => client.Open("any", settings: new() { HttpVersion = HttpVersion.Version11 }));

        Assert.Contains("Http2Only", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(307, HttpProtocols.Http2, HttpProtocols.Http2)]
    [InlineData(307, HttpProtocols.Http1, HttpProtocols.Http1)]
    [InlineData(307, HttpProtocols.Http2, HttpProtocols.Http1)]
    [InlineData(308, HttpProtocols.Http1, HttpProtocols.Http2)]
    [InlineData(303, HttpProtocols.Http2, HttpProtocols.Http2)]
    [InlineData(302, HttpProtocols.Http1, HttpProtocols.Http1)]
    public async Task A_redirect_is_followed_and_credentials_stay_at_home(int status, HttpProtocols from, HttpProtocols to)
    {
        var client = Client(await ServeAsync(from));
        var other = new UriBuilder(await ServeAsync(to)) { Scheme = "wss", Path = "any" }.Uri;

        Assert.Equal($"{NameOf(from)} chat Bearer token", await GreetingAsync(client.Open($"status/{status}", to: "/any", token: "token")));
        Assert.Equal($"{NameOf(to)} chat ", await GreetingAsync(client.Open($"status/{status}", to: $"{other}", token: "token")));

        static string NameOf(HttpProtocols protocol) => protocol == HttpProtocols.Http2 ? "HTTP/2" : "HTTP/1.1";
    }

    [Theory]
    [InlineData(HttpProtocols.Http2)]
    [InlineData(HttpProtocols.Http1)]
    public async Task ClientWebSocket_follows_a_redirect_over_the_handler(HttpProtocols protocol)
    {
        var address = new UriBuilder(await ServeAsync(protocol)) { Scheme = "wss", Path = "status/307", Query = $"to={await ServeAsync(protocol)}any" }.Uri;
        using var invoker = new HttpMessageInvoker(new Http2Handler(_transport));
        using var socket = new ClientWebSocket { Options = { HttpVersion = HttpVersion.Version20 } };

        await socket.ConnectAsync(address, invoker, default).Soon();

        Assert.Equal(WebSocketMessageType.Text, (await socket.ReceiveAsync(new byte[64], default).Soon()).MessageType);
    }

    [Theory]
    [InlineData("Connection: keep-alive, UPGRADE\\r\\n", true)]
    [InlineData("Connection: keep-alive\\r\\n", false)]
    [InlineData("", false)]
    public async Task A_101_needs_Connection_Upgrade(string field, bool opens)
    {
        Programs.Require("node");

        using var node = await OutsideServers.StartNodeAsync($$"""
            const accept = key => require('node:crypto').createHash('sha1').update(key + '258EAFA5-E914-47DA-95CA-C5AB0DC85B11').digest('base64');
            const server = http.createServer().on('upgrade', (request, socket) => socket.on('error', () => {}).end(
                `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\n{{field}}Sec-WebSocket-Accept: ${accept(request.headers['sec-websocket-key'])}\r\n\r\n`));
            """);

        var error = await Record.ExceptionAsync(async () => await (await Client(node.Http).Open("any").Soon()).DisposeAsync());

        Assert.Equal(opens ? null : typeof(ApiException), error?.GetType());
    }

    private static async Task<string> GreetingAsync(Task<WebSocketChannel<string, string>> opening)
    {
        await using var channel = await opening.Soon();
        return await channel.ReadAllAsync().FirstAsync().AsTask().Soon();
    }

    private static async Task GreetAsync(HttpContext context)
    {
        using var socket = await context.WebSockets.AcceptWebSocketAsync(context.WebSockets.WebSocketRequestedProtocols.FirstOrDefault());
        var greeting = $"{context.Request.Protocol} {socket.SubProtocol} {context.Request.Headers.Authorization}";
        await socket.SendAsync(Bytes.Of(greeting), WebSocketMessageType.Text, endOfMessage: true, default);
        await socket.ReceiveAsync(new byte[1], default);
    }

    private HandshakesClient Client(Uri address) => new(address, new() { Transport = _transport });

    private async Task<Uri> ServeAsync(HttpProtocols protocols, bool useTls = true)
    {
        _servers.Add(await LocalKestrel.StartAppAsync(Map, new() { Protocols = protocols, UseTls = useTls }));
        return _servers[^1].Address;
    }

    private void Map(WebApplication app)
    {
        app.UseWebSockets().Use((context, next) =>
        {
            _seen.Enqueue($"{context.Request.Method} {context.Request.Path}");
            return next(context);
        });

        app.MapGet("/get", GreetAsync);
        app.Map("/any", GreetAsync);

        app.MapGet("/guarded/{status}", GreetAsync);

        app.MapMethods("/guarded/{status}", ["CONNECT"], (int status, HttpResponse response) =>
        {
            response.StatusCode = status;
            response.Headers.Location = "/status/418";
        });

        app.Map("/status/{status}", (int status, string? to, HttpResponse response) =>
        {
            response.StatusCode = status;
            response.Headers.Location = to;
        });
    }
}
