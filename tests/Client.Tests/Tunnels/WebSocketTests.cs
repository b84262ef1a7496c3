using System.Net;
using System.Net.WebSockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

[ApiClient]
public interface ISockets
{
    [WebSocket("/{script}", Subprotocols = ["old", "new"])] Task<WebSocketChannel<Pet, Pet>> Pets(string script);

    [WebSocket("/{script}")] Task<WebSocketChannel<string, string>> Texts(string script, WebSocketSettings? settings = null);

    [WebSocket("/{script}")] Task<ApiResponse<WebSocket>> Raw(string script);
}

public sealed class WebSocketsOverHttp2() : KestrelWebSocketTests(Way.Http2);

public sealed class WebSocketsOverFallback() : KestrelWebSocketTests(Way.Fallback);

public sealed class WebSocketsOverHttpClient() : KestrelWebSocketTests(Way.HttpClient);

/// <summary>What holds for every server. Each has the routes /echo, /fail (closes with 4000) and /refuse.</summary>
public abstract class WebSocketTests(Way way) : IAsyncLifetime
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { SslOptions = TestCertificate.Trust() }) { DefaultRequestVersion = HttpVersion.Version20 };

    protected Http2Transport Transport { get; } = new(new() { Tls = TestCertificate.Trust() });

    protected Uri Address { get; set; } = null!;

    protected SocketsClient Client => new(Address, new() { Transport = way == Way.HttpClient ? new HttpClientTransport(_http) : Transport });

    public abstract ValueTask InitializeAsync();

    public virtual ValueTask DisposeAsync()
    {
        _http.Dispose();
        GC.SuppressFinalize(this);
        return Transport.DisposeAsync();
    }

    [Fact]
    public async Task A_channel_carries_typed_messages_until_both_have_closed()
    {
        Pet[] pets = [new(1, "Rex"), new(2, new string('ü', 100_000))];
        await using var channel = await Client.Pets("echo").Soon();
        var reading = channel.ReadAllAsync().ToArrayAsync().AsTask();

        await channel.SendAsync(pets[0]);
        await channel.SendAsync(pets[1]);
        await channel.CloseAsync();

        Assert.Equal(pets, await reading.Soon());
        Assert.Equal(("new", "hello", WebSocketCloseStatus.NormalClosure), (channel.Subprotocol, channel.Headers["x-greeting"], channel.CloseStatus));
    }

    [Fact]
    public async Task Disposing_a_channel_ends_its_readers_loop()
    {
        var channel = await Client.Texts("echo").Soon();
        var reading = channel.ReadAllAsync().ToArrayAsync().AsTask();

        await channel.DisposeAsync();

        Assert.Empty(await reading.Soon());
    }

    [Fact]
    public async Task The_socket_comes_with_its_handshake()
    {
        var response = await Client.Raw("echo").Soon();
        using var socket = response.Content!;
        var buffer = new byte[8];

        await socket.SendAsync(new byte[] { 7 }, WebSocketMessageType.Binary, endOfMessage: true, default);
        var received = await socket.ReceiveAsync(buffer, default).Soon();

        Assert.Equal((WebSocketMessageType.Binary, 1, 7), (received.MessageType, received.Count, buffer[0]));
        Assert.Equal(way == Way.Fallback ? HttpStatusCode.SwitchingProtocols : HttpStatusCode.OK, response.StatusCode);
    }

    [Fact]
    public async Task A_refused_handshake_has_status_headers_and_body()
    {
        var error = await Assert.ThrowsAsync<ApiException>(() => Client.Texts("refuse").Soon());

        Assert.Equal((HttpStatusCode.Forbidden, "hello", "No."), (error.StatusCode, error.Headers["x-greeting"], error.Content));
    }

    [Fact]
    public async Task A_close_with_an_error_status_throws()
    {
        await using var channel = await Client.Texts("fail").Soon();

        await Assert.ThrowsAsync<WebSocketException>(() => channel.ReadAllAsync().ToArrayAsync().AsTask().Soon());

        Assert.Equal(((WebSocketCloseStatus)4000, "why"), (channel.CloseStatus, channel.CloseStatusDescription));
    }

    [Fact]
    public async Task A_message_over_the_limit_names_the_setting()
    {
        await using var channel = await Client.Texts("echo", new() { MaxMessageSize = 4 }).Soon();

        await channel.SendAsync("four");
        Assert.Equal("four", await FirstAsync(channel));
        await channel.SendAsync("five!");

        Assert.Contains("MaxMessageSize", (await Assert.ThrowsAsync<WebSocketException>(() => FirstAsync(channel))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ClientWebSocket_works_over_the_handler()
    {
        using var invoker = new HttpMessageInvoker(new Http2Handler(Transport));
        using var socket = new ClientWebSocket { Options = { HttpVersion = HttpVersion.Version20, CollectHttpResponseDetails = true } };
        var buffer = new byte[8];

        await socket.ConnectAsync(new UriBuilder(Address) { Scheme = "wss", Path = "echo" }.Uri, invoker, default).Soon();
        await socket.SendAsync(Bytes.Of("hi"), WebSocketMessageType.Text, endOfMessage: true, default);
        var received = await socket.ReceiveAsync(buffer, default).Soon();
        await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, default).Soon();

        Assert.Equal("hi", buffer[..received.Count].AsText());
        Assert.Equal(way == Way.Fallback ? HttpStatusCode.SwitchingProtocols : HttpStatusCode.OK, socket.HttpStatusCode);
    }

    protected static Task<string> FirstAsync(WebSocketChannel<string, string> channel) => channel.ReadAllAsync().FirstAsync().AsTask().Soon();
}

public abstract class KestrelWebSocketTests(Way way) : WebSocketTests(way)
{
    private readonly bool _isShared = way != Way.Fallback;
    private LocalKestrel _server = null!;

    public override async ValueTask InitializeAsync()
    {
        _server = await LocalKestrel.StartAppAsync(app => app.UseWebSockets().Run(ServeAsync), new() { Protocols = _isShared ? HttpProtocols.Http2 : HttpProtocols.Http1 });
        Address = _server.Address;
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await _server.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Sockets_share_a_connection_over_http2()
    {
        await using var first = await Client.Texts("echo").Soon();
        await using var second = await Client.Texts("echo").Soon();

        Assert.Equal(_isShared, first.Headers["x-connection"] == second.Headers["x-connection"]);
    }

    private static async Task ServeAsync(HttpContext context)
    {
        context.Response.Headers["x-greeting"] = "hello";
        context.Response.Headers["x-connection"] = context.Connection.Id;

        if (context.Request.Path == "/refuse")
        {
            context.Response.StatusCode = 403;
            await context.Response.WriteAsync("No.");
            return;
        }

        using var socket = await context.WebSockets.AcceptWebSocketAsync(context.WebSockets.WebSocketRequestedProtocols.LastOrDefault());
        var buffer = new byte[4096];

        if (context.Request.Path == "/fail")
        {
            await socket.CloseAsync((WebSocketCloseStatus)4000, "why", default);
            return;
        }

        while (await socket.ReceiveAsync(buffer.AsMemory(), default) is { MessageType: not WebSocketMessageType.Close } piece)
        {
            await socket.SendAsync(buffer.AsMemory(0, piece.Count), piece.MessageType, piece.EndOfMessage, default);
        }

        await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, default);
    }
}
