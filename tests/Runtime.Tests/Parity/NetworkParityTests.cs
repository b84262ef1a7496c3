using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

public sealed class NetworkParityTests : ParitySuite
{
    /// <summary>The handlers have no clock in common, so a call that cannot succeed is given up after a real moment.</summary>
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(300);

    [Theory]
    [MemberData(nameof(BothOnEachProtocol))]
    public async Task After_a_NAT_forgets_the_connection_one_call_is_lost(Handler handler, HttpProtocols protocol)
    {
        var nat = Own(new Relay(await ServeAsync(context => context.Response.WriteAsync("ok"), protocol)));
        var client = Connect(handler, nat.Address);
        await client.GetStringAsync("/");

        nat.Forget();
        await AssertHangsAsync(client);

        if (handler == Handler.Sockets && protocol == HttpProtocols.Http2)
        {
            await AssertHangsAsync(client);
            return;
        }

        Assert.Equal(("ok", 2), (await client.GetStringAsync("/"), nat.Connections));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public async Task A_slow_server_finishes_its_call_amid_cancellations(Handler handler)
    {
        var release = new TaskCompletionSource();
        var arrivals = Own(new SemaphoreSlim(0));

        var address = await ServeAsync(async context =>
        {
            arrivals.Release();
            await (context.Request.Path == "/slow" ? release.Task : HangAsync(context));
        });

        var client = Connect(handler, address);
        var slow = client.GetAsync("/slow");
        await arrivals.WaitAsync().Soon();

        for (var count = 0; count < 20; count++)
        {
            using var cancellation = new CancellationTokenSource();
            var call = client.GetAsync("/", cancellation.Token);
            await arrivals.WaitAsync().Soon();
            await cancellation.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(call.Soon);
        }

        release.SetResult();
        Assert.True((await slow.Soon()).IsSuccessStatusCode);
    }

    [Theory]
    [MemberData(nameof(BothOnEachProtocol))]
    public async Task A_dial_that_hangs_ends_after_its_caller_and_the_next_caller_gets_through(Handler handler, HttpProtocols protocol)
    {
        var address = await ServeAsync(context => context.Response.WriteAsync("ok"), protocol, useTls: false);
        var hung = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        var client = Connect(handler, address, new() { Dial = DialAsync, Http2Only = protocol == HttpProtocols.Http2 });
        using var cancellation = new CancellationTokenSource();

        var first = client.GetStringAsync("/", cancellation.Token);
        var dial = await hung.Task.Soon();
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(first.Soon);

        Assert.Equal("ok", await client.GetStringAsync("/"));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(dial.Soon);

        async ValueTask<Stream> DialAsync(DnsEndPoint endPoint, CancellationToken token)
        {
            if (!hung.Task.IsCompleted)
            {
                hung.SetResult(Task.Delay(Timeout.Infinite, token));
                await await hung.Task;
            }

            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
            await socket.ConnectAsync(endPoint, token);
            return new NetworkStream(socket, ownsSocket: true);
        }
    }

    [Theory]
    [MemberData(nameof(BothOnEachProtocol))]
    public async Task An_IPv4_address_in_its_IPv6_form_connects(Handler handler, HttpProtocols protocol)
    {
        var address = await ServeAsync(context => context.Response.WriteAsync("ok"), protocol, useTls: false);
        var client = Connect(handler, new Uri($"http://[::ffff:127.0.0.1]:{address.Port}"), new() { Http2Only = protocol == HttpProtocols.Http2 });

        Assert.Equal("ok", await client.GetStringAsync("/"));
    }

    [Fact]
    public async Task A_resolver_that_hangs_does_not_outlast_the_connect_timeout()
    {
        if (!OwnProcess.IsThisOne)
        {
            Prerequisites.Require(OperatingSystem.IsLinux(), "The resolver is replaced with LD_PRELOAD.");
            Programs.Require("gcc");
            var scratch = Own(new ServerProcess());
            await File.WriteAllTextAsync(scratch.PathOf("hang.c"), "#include <unistd.h>\nint getaddrinfo() { for (;;) pause(); }");
            await Own(Process.Start("gcc", ["-shared", "-fPIC", "-o", scratch.PathOf("hang.so"), scratch.PathOf("hang.c")])).WaitForExitAsync();
            await OwnProcess.RunTestAsync(("LD_PRELOAD", scratch.PathOf("hang.so")));
            return;
        }

        var setup = new Setup { ConnectTimeout = Moment };
        await Connect(Handler.Plait, null, setup).GetAsync("http://a.test/").FailsWith(Http2ErrorKind.ConnectTimeout);
        await Connect(Handler.Plait, null, setup).GetAsync("https://b.test/").FailsWith(Http2ErrorKind.ConnectTimeout);
    }

    [Fact]
    public async Task HTTP_2_is_not_spoken_over_TLS_1_1()
    {
        if (!OwnProcess.IsThisOne)
        {
            Prerequisites.Require(OperatingSystem.IsLinux(), "Old TLS is turned on in OpenSSL's settings.");
            Programs.Require("node");

            var node = Own(await OutsideServers.StartNodeAsync("""
                const old = { minVersion: 'TLSv1.1', maxVersion: 'TLSv1.1', ciphers: 'DEFAULT@SECLEVEL=0', allowHTTP1: true };
                const server = http2.createSecureServer({ ...tls, ...old }, (request, response) => response.end(request.httpVersion));
                """));

            string[] settings = ["openssl_conf = a", "[a]", "ssl_conf = b", "[b]", "system_default = c", "[c]", "MinProtocol = TLSv1", "CipherString = DEFAULT@SECLEVEL=0"];
            await File.WriteAllLinesAsync(node.PathOf("old.cnf"), settings);
            await OwnProcess.RunTestAsync(("OPENSSL_CONF", node.PathOf("old.cnf")), ("SERVER", $"{node.Https}"), ("SSL_CERT_FILE", node.PathOf("cert.pem")));
            return;
        }

        var address = new Uri(Environment.GetEnvironmentVariable("SERVER")!);
        var setup = new Setup { Tls = new() };

        Assert.Equal("1.1", await Connect(Handler.Plait, address, setup).GetStringAsync("/"));
        await Connect(Handler.Plait, address, setup with { Http2Only = true }).GetAsync("/").FailsWith(Http2ErrorKind.Http2Unavailable);
        await Http2Connection.ConnectAsync(address).FailsWith(Http2ErrorKind.Http2Unavailable);
        Assert.NotNull(await Record.ExceptionAsync(() => Connect(Handler.Sockets, address, setup).GetAsync("/")));
    }

    private static async Task AssertHangsAsync(HttpClient client)
    {
        using var patience = new CancellationTokenSource(Moment);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => client.GetAsync("/", patience.Token));
    }
}
