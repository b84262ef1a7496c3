using System.Net;
using Plait.Servers;

namespace Plait.Tests;

public enum ProxyKind
{
    Tinyproxy,
    Nghttpx,
    NodeHttp,
    NodeHttps,
    NodeHttp2,
}

/// <summary>A forward proxy on loopback that wants the credentials "user" and "secret".</summary>
internal sealed class TestProxy(Uri address, params ServerProcess[] processes) : IDisposable
{
    /// <summary>
    /// Takes every host for 127.0.0.1. It refuses the host "forbidden.test", greets for "eager.test" in the packet of
    /// its answer, and reads slowly for "slow.test". It keeps the head of each CONNECT in connects.log.
    /// </summary>
    private const string NodeScript = """
        const net = require('node:net');
        const { Transform, pipeline } = require('node:stream');
        const isAllowed = headers => headers['proxy-authorization'] === 'Basic ' + btoa('user:secret');
        const slowly = () => {
            let count = 0;
            return new Transform({ transform: (chunk, _, done) => ++count % 64 ? done(null, chunk) : setTimeout(done, 2, null, chunk) });
        };

        function tunnel(authority, headers, client, accept, refuse) {
            fs.appendFileSync('connects.log', JSON.stringify({ authority, ...headers }) + '\n');
            client.on('error', () => {});
            const [host, port] = authority.split(':');
            if (!isAllowed(headers)) return refuse(407);
            if (host === 'forbidden.test') return refuse(403);

            const origin = net.connect({ host: '127.0.0.1', port, allowHalfOpen: true, noDelay: true }, () => {
                accept(host === 'eager.test' ? 'early;' : '');
                pipeline(client, ...(host === 'slow.test' ? [slowly()] : []), origin, () => {});
                origin.pipe(client);
            });
            origin.on('error', () => client.destroy());
        }

        server.on('connect', (request, reply) => {
            if (request.httpVersionMajor === 2) {
                const accept = early => { reply.stream.respond({ ':status': 299 }); reply.stream.write(early); };
                const refuse = status => reply.writeHead(status, { 'x-why': 'policy' }).end('No.');
                return tunnel(request.headers[':authority'], request.headers, request.stream, accept, refuse);
            }

            reply.allowHalfOpen = true;
            const accept = early => reply.write('HTTP/1.1 202 Accepted\r\n\r\n' + early);
            const refuse = status => reply.end(`HTTP/1.1 ${status} No\r\nX-Why: policy\r\nContent-Length: 3\r\nConnection: close\r\n\r\nNo.`);
            tunnel(request.url, request.headers, reply, accept, refuse);
        });

        server.on('request', (request, response) => {
            if (!isAllowed(request.headers)) return response.writeHead(407).end();

            const url = new URL(request.httpVersionMajor === 2 ? `${request.scheme}://${request.authority}${request.url}` : request.url);
            const headers = Object.fromEntries(Object.entries(request.headers).filter(([name]) => !/^(:|proxy-)/.test(name)));
            const options = { host: '127.0.0.1', port: url.port, path: url.pathname + url.search, method: request.method, headers };
            request.pipe(http.request(options, answer => answer.pipe(response.writeHead(answer.statusCode))));
        });
        """;

    public Uri Address => address;

    public WebProxy WithCredentials => new(address) { Credentials = new NetworkCredential("user", "secret") };

    /// <summary>A line of JSON for each CONNECT that a Node proxy has seen.</summary>
    public string[] Connects => File.ReadAllLines(processes[0].PathOf("connects.log"));

    public static async Task<TestProxy> StartAsync(ProxyKind kind)
    {
        if (kind is ProxyKind.Tinyproxy or ProxyKind.Nghttpx)
        {
            Programs.Require("tinyproxy");
            Programs.Require(kind == ProxyKind.Nghttpx ? "nghttpx" : "tinyproxy");
            var tinyproxy = await OutsideServers.StartTinyproxyAsync();

            if (kind == ProxyKind.Tinyproxy)
            {
                return new TestProxy(tinyproxy.Http, tinyproxy);
            }

            var nghttpx = await OutsideServers.StartNghttpxAsync(tinyproxy);
            return new TestProxy(nghttpx.Https, nghttpx, tinyproxy);
        }

        var creation = kind switch
        {
            ProxyKind.NodeHttp => "http.createServer()",
            ProxyKind.NodeHttps => "require('node:https').createServer(tls)",
            _ => "http2.createSecureServer(tls)",
        };

        Programs.Require("node");
        var node = await OutsideServers.StartNodeAsync($"const server = {creation};\n{NodeScript}");
        return new TestProxy(kind == ProxyKind.NodeHttp ? node.Http : node.Https, node);
    }

    public void Dispose() => Array.ForEach(processes, process => process.Dispose());
}
