using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Plait.Dialing;
using Plait.Servers;

namespace Plait.Tests;

public sealed class DialingTests
{
    [Theory]
    [InlineData("127.0.0.1", "127.0.0.1")]
    [InlineData("127.0.0.1", "localhost")]
    [InlineData("::1", "[::1]")]
    public async Task A_server_is_reached_by_address_or_name(string bound, string host)
    {
        Prerequisites.Require(bound != "::1" || Socket.OSSupportsIPv6, "This machine has no IPv6.");
        await using var server = await LocalKestrel.StartAsync(context => context.Response.WriteAsync(context.Request.Host.Value!), new() { EndPoint = new IPEndPoint(IPAddress.Parse(bound), 0) });
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });

        Assert.Equal($"{host}:{server.Address.Port}", await transport.CreateClient().GetStringAsync($"https://{host}:{server.Address.Port}/"));
    }

    [Fact]
    public async Task A_silent_address_is_overtaken_by_the_next_family_and_closed_if_it_ever_answers()
    {
        var clock = new ManualClock();
        var attempts = new List<TaskCompletionSource<MemoryLink>> { new(), new() };
        var addresses = TcpDialer.AlternateFamilies([IPAddress.Parse("::1"), IPAddress.Parse("::2"), IPAddress.Loopback]);
        var (slow, quick) = MemoryLink.CreatePair();

        var race = TcpDialer.RaceAsync(addresses, (address, _) => attempts[address.Equals(IPAddress.Loopback) ? 1 : 0].Task, clock, CancellationToken.None);
        attempts[1].SetResult(quick);
        await clock.FireAsync(TimeSpan.FromMilliseconds(250));

        Assert.Same(quick, await race.Soon());
        attempts[0].SetResult(slow);
        await slow.Closed.Soon();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_low_water_mark_can_be_turned_off(bool isUsed)
    {
        await using var server = await LocalKestrel.StartAsync(_ => Task.CompletedTask, new() { UseTls = false });
        var dialer = new Http2ConnectionOptions { UseLowWaterMark = isUsed }.CreateDialer();

        await using var stream = await dialer.DialAsync(Origin.Of(server.Address), Offer.Http2, CancellationToken.None);

        Assert.Equal(isUsed, stream is IReadLoopSource);
    }

    [Fact]
    public async Task An_untrusted_certificate_is_a_TLS_failure()
    {
        await using var server = await LocalKestrel.StartAsync(_ => Task.CompletedTask);
        using var client = new HttpClient(new Http2Handler());

        var error = await client.GetAsync(server.Address).FailsWith(Http2ErrorKind.TlsFailed);

        Assert.IsType<AuthenticationException>(error.InnerException);
    }

    [Fact]
    public async Task A_trusted_certificate_for_another_host_is_a_TLS_failure()
    {
        await using var server = await LocalKestrel.StartAsync(_ => Task.CompletedTask);
        var loopback = new DnsEndPoint("127.0.0.1", server.Address.Port);
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust(), ConnectCallback = (_, token) => TcpDialer.ConnectAsync(loopback, TimeProvider.System, usesLowWaterMark: true, token) });

        await transport.CreateClient().GetAsync("https://other.test/").FailsWith(Http2ErrorKind.TlsFailed);
    }

    [Theory]
    [InlineData(SslProtocols.Tls12)]
    [InlineData(SslProtocols.Tls13)]
    public async Task A_client_certificate_is_presented_and_its_absence_fails_the_dial(SslProtocols version)
    {
        await using var server = await LocalKestrel.StartAsync(
            context => context.Response.WriteAsync(context.Connection.ClientCertificate!.Subject),
            new()
            {
                Https = https =>
                {
                    https.SslProtocols = version;
                    https.ClientCertificateMode = ClientCertificateMode.RequireCertificate;
                    https.AllowAnyClientCertificate();
                },
            });

        using var certificate = TestCertificate.Create("caller");
        var tls = TestCertificate.Trust();
        tls.ClientCertificates = [certificate];
        await using var with = new Http2Transport(new() { Tls = tls });
        await using var without = new Http2Transport(new() { Tls = TestCertificate.Trust() });

        Assert.Equal("CN=caller", await with.CreateClient(server.Address).GetStringAsync("/"));
        var error = await Assert.ThrowsAsync<Http2Exception>(() => without.CreateClient(server.Address).GetStringAsync("/"));
        Assert.True(error is { Kind: Http2ErrorKind.TlsFailed or Http2ErrorKind.ConnectFailed, IsSafeToResend: true }, error.ToString());
        Assert.Null(tls.ApplicationProtocols);
    }

    [Fact]
    public void Every_TLS_option_of_the_platform_is_carried_over()
    {
        // Fails when .NET gains an option, which TlsHandshake.Copy must then learn.
        string[] known =
        [
            "AllowRenegotiation", "AllowRsaPkcs1Padding", "AllowRsaPssPadding", "AllowTlsResume", "ApplicationProtocols", "CertificateChainPolicy",
            "CertificateRevocationCheckMode", "CipherSuitesPolicy", "ClientCertificateContext", "ClientCertificates", "EnabledSslProtocols",
            "EncryptionPolicy", "LocalCertificateSelectionCallback", "RemoteCertificateValidationCallback", "TargetHost",
        ];

        Assert.Equal(known, typeof(SslClientAuthenticationOptions).GetProperties().Select(property => property.Name).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_connect_callback_reaches_a_Unix_socket()
    {
        var path = Path.Combine(Path.GetTempPath(), $"plait-{Guid.NewGuid():N}.sock");
        var endPoint = new UnixDomainSocketEndPoint(path);
        await using var server = await LocalKestrel.StartAsync(context => context.Response.WriteAsync(context.Request.Protocol), new() { EndPoint = endPoint, UseTls = false });

        await using var transport = new Http2Transport(new()
        {
            Http2Only = true,
            ConnectCallback = async (_, cancellation) =>
            {
                var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
                await socket.ConnectAsync(endPoint, cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            },
        });

        Assert.Equal("HTTP/2", await transport.CreateClient().GetStringAsync("http://daemon.test/"));
    }
}
