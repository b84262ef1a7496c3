using System.Net;
using System.Net.WebSockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Plait.Servers;
using Yarp.ReverseProxy.Forwarder;

namespace Plait.Tests;

/// <summary>YARP on <see cref="Http2Handler"/>, in front of backends that have no extended CONNECT.</summary>
public sealed class YarpTests
{
    [Theory]
    [InlineData(true, HttpProtocols.Http2)]
    [InlineData(true, HttpProtocols.Http1)]
    [InlineData(false, HttpProtocols.Http2)]
    public async Task A_WebSocket_and_an_event_stream_get_through(bool isBehindNginx, HttpProtocols front)
    {
        Programs.Require("nginx");
        await using var app = await LocalKestrel.StartAppAsync(app => app.UseWebSockets().Run(ServeAsync), new() { Protocols = HttpProtocols.Http1 });

        using var nginx = await OutsideServers.StartNginxAsync($$"""
            location / {
                proxy_pass {{app.Address}};
                proxy_http_version 1.1;
                proxy_set_header Upgrade $http_upgrade;
                proxy_set_header Connection $http_connection;
            }
            """);

        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });
        using var invoker = new HttpMessageInvoker(new Http2Handler(transport));
        var backend = isBehindNginx ? nginx.Https : app.Address;

        await using var yarp = await LocalKestrel.StartAppAsync(
            proxy => proxy.MapForwarder("/{**path}", $"{backend}", ForwarderRequestConfig.Empty, HttpTransformer.Default, invoker),
            new() { Protocols = front, Services = services => services.AddHttpForwarder() });

        var options = new ApiOptions { Transport = transport };
        await using var channel = await new SocketsClient(yarp.Address, options).Texts("ws").Soon();

        Assert.Equal("hello", await channel.ReadAllAsync().FirstAsync().AsTask().Soon());
        Assert.Equal([new Tick(1)], await new AnswersClient(yarp.Address, options).Marked().ToListAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_exception_has_the_data_that_SocketsHttpHandler_gives_it(bool hasHttp2)
    {
        Programs.Require("nginx");
        using var nginx = await OutsideServers.StartNginxAsync("");
        await using var old = await LocalKestrel.StartAsync(ServeAsync, new() { Protocols = HttpProtocols.Http1 });
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });

        var theirs = await DataAsync(new SocketsHttpHandler { SslOptions = TestCertificate.Trust() });

        Assert.Equal([hasHttp2 ? "SETTINGS_ENABLE_CONNECT_PROTOCOL=False" : "HTTP2_ENABLED=False"], theirs);
        Assert.Equal(theirs, await DataAsync(new Http2Handler(transport)));

        async Task<List<string>> DataAsync(HttpMessageHandler handler)
        {
            using var invoker = new HttpMessageInvoker(handler);

            using var request = new HttpRequestMessage(HttpMethod.Connect, hasHttp2 ? nginx.Https : old.Address)
            {
                Version = HttpVersion.Version20,
                VersionPolicy = HttpVersionPolicy.RequestVersionExact,
                Headers = { Protocol = "websocket" },
            };

            var error = await Assert.ThrowsAnyAsync<HttpRequestException>(() => invoker.SendAsync(request, default).Soon());
            return [.. error.Data.Keys.Cast<string>().Select(key => $"{key}={error.Data[key]}")];
        }
    }

    private static async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            context.Response.ContentType = "text/event-stream";
            await context.Response.WriteAsync("data: {\"n\":1}\n\ndata: [DONE]\n\n");
            return;
        }

        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        await socket.SendAsync(Bytes.Of("hello"), WebSocketMessageType.Text, endOfMessage: true, default);
        await socket.ReceiveAsync(new byte[1], default);
    }
}
