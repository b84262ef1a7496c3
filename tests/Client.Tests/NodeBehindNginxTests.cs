using Plait.Servers;

namespace Plait.Tests;

public sealed class NodeBehindNginxTests
{
    [Theory]
    [InlineData(Way.Http2)]
    [InlineData(Way.HttpClient)]
    public async Task Events_arrive_once_each_though_the_upstream_keeps_breaking_off(Way way)
    {
        Programs.Require("node", "nginx");

        // Every third request is dropped unanswered, which nginx turns into a 502.
        using var node = await OutsideServers.StartNodeAsync("""
            let requests = 0;
            const server = http.createServer((request, response) => {
              if (++requests % 3 === 0) return request.socket.destroy();
              let id = Number(request.headers['last-event-id'] ?? 0);
              response.writeHead(200, { 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' });
              response.write('retry: 0\n: hello\n\n');
              for (let sent = 0; sent < 7; sent++) response.write(`id: ${++id}\nevent: tick\ndata: ${id}\n\n`);
              response.write(`id: ${++id}\ndata: hal`, () => request.socket.destroy());
            });
            """);

        using var nginx = await OutsideServers.StartNginxAsync($"location / {{ proxy_pass {node.Http}; proxy_http_version 1.1; }}");
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });
        using var http = new HttpClient(new SocketsHttpHandler { SslOptions = TestCertificate.Trust(), UseProxy = false }) { DefaultRequestVersion = new(2, 0) };
        var api = new StreamsClient(nginx.Https, new() { Transport = way == Way.Http2 ? transport : new HttpClientTransport(http) });

        var events = await api.Events<int>(new() { MaxReconnectDelay = TimeSpan.Zero }).Take(100).ToListAsync().AsTask().Soon();

        Assert.Equal(Enumerable.Range(1, 100).Select(id => (id, $"{id}", "tick")), events.Select(item => (item.Data, item.EventId!, item.EventType)));
    }
}
