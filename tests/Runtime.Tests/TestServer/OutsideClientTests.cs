using System.Diagnostics;
using System.Net;
using System.Net.WebSockets;
using Plait.Testing;

namespace Plait.Tests;

/// <summary>The test server, against clients that we did not write.</summary>
public sealed class OutsideClientTests : IDisposable
{
    private readonly string _file = Path.GetTempFileName();

    public void Dispose() => File.Delete(_file);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Curl_uploads_after_100_and_gets_a_range_of_a_file(bool usesTls)
    {
        await File.WriteAllTextAsync(_file, new string('a', 500_000) + "0123456789");
        await using var server = Http2TestServer.Listen(AnswerAsync, new() { UseTls = usesTls });
        var certificate = _file + ".pem";
        await File.WriteAllTextAsync(certificate, server.Certificate?.ExportCertificatePem());

        string[] protocol = usesTls ? ["--http2", "--cacert", certificate] : ["--http2-prior-knowledge"];
        var output = await RunAsync("curl", ["-sSi", "--noproxy", "*", .. protocol, "-H", "Expect: 100-continue", "-T", _file, $"{server.Address}file"]);
        File.Delete(certificate);

        Assert.Matches(@"(?s)^HTTP/2 100.*HTTP/2 206.*content-range: bytes 500002-500004/500010.*\n234$", output);
        Assert.Equal(500_010, Assert.Single(server.Requests).Body.Length);

        async Task AnswerAsync(TestExchange exchange)
        {
            exchange.SendHeaders(100);
            await exchange.ReadToEndAsync();

            await exchange.RespondWithFileAsync(_file, 500_002, 3, file =>
            {
                file.Status = 206;
                file.Headers.Add(new("Content-Range", $"bytes {file.Offset}-{file.Offset + file.Length - 1}/{file.FileSize}"));
            });
        }
    }

    [Fact]
    public async Task Nghttp_gets_a_push_and_trailers()
    {
        await using var server = Http2TestServer.Listen(async exchange =>
        {
            await exchange.Push("/style.css")!.RespondAsync(200, "pushed content");
            await exchange.WriteAsync("page");
            exchange.End(new HeaderField("x-sum", "42"));
        });

        var output = await RunAsync("nghttp", "-v", $"{server.Address}");

        Assert.All([":path: /style.css", "pushed content", "x-sum: 42"], part => Assert.Contains(part, output, StringComparison.Ordinal));
    }

    [Fact]
    public async Task H2load_gets_every_answer_through_small_windows()
    {
        await File.WriteAllBytesAsync(_file, Bytes.Random(10_000));
        using var handle = File.OpenHandle(_file);
        await using var server = Http2TestServer.Listen(exchange => exchange.RespondWithOpenFileAsync(handle));

        var output = await RunAsync("h2load", "-n2000", "-c4", "-m50", "-w12", "-W16", $"{server.Address}");

        Assert.Contains("2000 succeeded", output, StringComparison.Ordinal);
        Assert.Contains("(20000000) data", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Node_uses_a_tunnel_and_sees_each_misbehaviour()
    {
        var routes = new TestRoutes()
            .On("CONNECT far:1", exchange => exchange.Body.CopyToAsync(exchange.AcceptTunnel()))
            .On("GET /refuse", exchange => Do(exchange.Refuse))
            .On("GET /reset", exchange => Do(() => exchange.Reset(Http2ErrorCode.EnhanceYourCalm)))
            .On("GET /goaway", exchange => Do(() => exchange.GoAway(Http2ErrorCode.InternalError, "why")));

        await using var server = Http2TestServer.Listen(routes.HandleAsync);

        var output = await RunAsync("node", "-e", $$"""
            const session = require('node:http2').connect('{{server.Address}}');
            session.on('error', () => {}).on('goaway', (code, _, text) => console.log(`goaway ${code} ${text}`));
            const ask = (headers, body) => new Promise(done => {
                const stream = session.request(headers).on('error', () => {}).on('data', data => console.log(`${data}`));
                stream.on('close', () => done(stream.rstCode)).end(body);
            });
            (async () => {
                console.log(await ask({ ':method': 'CONNECT', ':authority': 'far:1' }, 'echo'));
                console.log(await ask({ ':path': '/refuse' }), await ask({ ':path': '/reset' }));
                await ask({ ':path': '/goaway' });
            })();
            """);

        Assert.Equal("echo\n0\n7 11\ngoaway 2 why\n", output);
    }

    [Fact]
    public async Task HttpClient_sends_a_large_body_and_ClientWebSocket_talks()
    {
        var routes = new TestRoutes()
            .On("POST /echo", async exchange => await exchange.RespondAsync(200, await exchange.Body.ReadAllAsync()))
            .On("CONNECT /socket", exchange => exchange.AcceptWebSocket("chat").CloseAsync(WebSocketCloseStatus.NormalClosure, "bye", default));

        await using var server = Http2TestServer.Listen(routes.HandleAsync);
        using var http = new HttpClient { DefaultRequestVersion = HttpVersion.Version20, DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact };
        using var socket = new ClientWebSocket { Options = { HttpVersion = HttpVersion.Version20, HttpVersionPolicy = HttpVersionPolicy.RequestVersionExact } };
        var body = Bytes.Random(5_000_000);
        socket.Options.AddSubProtocol("chat");

        using var response = await http.PostAsync(new Uri(server.Address, "echo"), new ByteArrayContent(body)).Soon();
        await socket.ConnectAsync(new Uri($"ws://{server.Address.Authority}/socket"), http, default).Soon();
        await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, default).Soon();

        Assert.Equal(body, await response.Content.ReadAsByteArrayAsync());
        Assert.Equal(("chat", "bye"), (socket.SubProtocol, socket.CloseStatusDescription));
    }

    private static Task Do(Action action)
    {
        action();
        return Task.CompletedTask;
    }

    private static async Task<string> RunAsync(string program, params string[] arguments)
    {
        Programs.Require(program);
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var output = await process.StandardOutput.ReadToEndAsync().Soon();
        await process.WaitForExitAsync();

        Assert.True(process.ExitCode == 0, await process.StandardError.ReadToEndAsync());
        return output;
    }
}
