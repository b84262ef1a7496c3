using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http.Features;
using Plait.Servers;

namespace Plait.Tests;

[ApiClient]
public interface IGateway
{
    [Connect("{host}:{port}")] Task<Stream> Open(string host, int port, [Header("Proxy-Authorization")] string login);

    [Connect("/udp/{host}", Protocol = "connect-udp")] Task<Stream> OpenExtended(string host);
}

/// <summary>The heap is the process's, so nothing runs beside these tests.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(TunnelTests))]
public sealed class TunnelTests : IDisposable
{
    private static readonly string Login = $"Basic {Convert.ToBase64String("user:secret"u8)}";

    private readonly Http2Transport _transport = new(new() { Tls = TestCertificate.Trust() });
    private readonly TcpListener _farEnd = new(IPAddress.Loopback, 0);

    public TunnelTests() => _farEnd.Start();

    public static TheoryData<ProxyKind> Gateways => [ProxyKind.NodeHttp, ProxyKind.NodeHttps, ProxyKind.NodeHttp2];

    public void Dispose()
    {
        _transport.Dispose();
        _farEnd.Dispose();
    }

    [Theory]
    [MemberData(nameof(Gateways))]
    public async Task Early_bytes_are_kept_and_each_direction_closes_alone(ProxyKind kind)
    {
        using var gateway = await TestProxy.StartAsync(kind);
        await using var tunnel = await OpenAsync(gateway, "eager.test");
        await using var far = await AcceptAsync();

        await tunnel.WriteAsync(Bytes.Of("question"));
        await tunnel.CompleteWritesAsync();
        Assert.Equal("question", (await far.ReadAllAsync()).AsText());

        await far.WriteAsync(Bytes.Of("answer"));
        far.Socket.Shutdown(SocketShutdown.Send);
        Assert.Equal("early;answer", (await tunnel.ReadAllAsync()).AsText());
    }

    [Theory]
    [MemberData(nameof(Gateways))]
    public async Task A_writer_waits_for_the_far_end_and_disposing_loses_nothing(ProxyKind kind)
    {
        var data = Bytes.Random(64 << 20);
        using var gateway = await TestProxy.StartAsync(kind);
        await using var tunnel = await OpenAsync(gateway, "far.test");
        await using var far = await AcceptAsync();

        var writing = tunnel.WriteAsync(data).AsTask();
        await far.ReadExactlyAsync(new byte[1 << 20]).AsTask().Soon();
        Assert.False(writing.IsCompleted);

        var reading = far.ReadAllAsync();
        await writing.Soon();
        await tunnel.DisposeAsync();
        Assert.True((await reading).AsSpan().SequenceEqual(data.AsSpan(1 << 20)));
    }

    [Theory]
    [MemberData(nameof(Gateways))]
    public async Task A_refusal_has_status_headers_and_body(ProxyKind kind)
    {
        using var gateway = await TestProxy.StartAsync(kind);

        var error = await Assert.ThrowsAsync<ApiException>(() => OpenAsync(gateway, "forbidden.test"));

        Assert.Equal((HttpStatusCode.Forbidden, "policy", "No."), (error.StatusCode, error.Headers["x-why"], error.Content));
    }

    [Theory]
    [InlineData(ProxyKind.NodeHttp)]
    [InlineData(ProxyKind.NodeHttp2)]
    public async Task A_thousand_tunnels_leave_no_socket_and_no_memory(ProxyKind kind)
    {
        using var gateway = await TestProxy.StartAsync(kind);

        async Task<(long Heap, int Sockets)> CycleAsync(int count)
        {
            for (var i = 0; i < count; i++)
            {
                var tunnel = await OpenAsync(gateway, "far.test");
                await using var far = await AcceptAsync();
                await tunnel.WriteAsync(new byte[] { 1 });
                await tunnel.DisposeAsync();
                Assert.Equal([1], await far.ReadAllAsync());
            }

            await Waiting.UntilAsync(() => _transport.GetConnections().All(connection => connection.Statistics.ActiveStreams == 0));
            var sockets = CountSockets();
            return (GC.GetTotalMemory(forceFullCollection: true), sockets);
        }

        var before = await CycleAsync(50);
        var after = await CycleAsync(1000);

        Assert.InRange(after.Sockets, 0, before.Sockets);
        Assert.InRange(after.Heap, 0, before.Heap + 500_000);
    }

    [Fact]
    public async Task An_extended_CONNECT_has_its_protocol_and_route_and_is_duplex()
    {
        await using var server = await LocalKestrel.StartAsync(async context =>
        {
            var connect = context.Features.GetRequiredFeature<IHttpExtendedConnectFeature>();
            var far = await connect.AcceptAsync();
            await far.WriteAsync(Bytes.Of($"{connect.Protocol} {context.Request.Path} {(await far.ReadAllAsync()).AsText()}"));
        });

        await using var tunnel = await new GatewayClient(server.Address, new() { Transport = _transport }).OpenExtended("far").Soon();
        await tunnel.WriteAsync(Bytes.Of("question"));
        await tunnel.CompleteWritesAsync();

        Assert.Equal("connect-udp /udp/far question", (await tunnel.ReadAllAsync()).AsText());
    }

    [Fact]
    public async Task Disposing_the_transport_closes_the_tunnels_under_its_connections()
    {
        using var proxy = await TestProxy.StartAsync(ProxyKind.NodeHttp2);
        var transport = new Http2Transport(new() { Proxy = proxy.WithCredentials, ProxyTls = TestCertificate.Trust(), Http2Only = true });
        var call = new BehindProxyClient(new Uri($"http://far.test:{Port}"), new() { Transport = transport }).Hash(Stream.Null, "origin-token");
        await using var far = await AcceptAsync();
        await far.ReadExactlyAsync(new byte[24]).AsTask().Soon();

        await transport.DisposeAsync();

        await far.ReadAllAsync();
        await Assert.ThrowsAsync<Http2Exception>(call.Soon);
        await Waiting.UntilAsync(() => transport.GetConnections().Count == 0);
    }

    private int Port => ((IPEndPoint)_farEnd.LocalEndpoint).Port;

    private static int CountSockets() => OperatingSystem.IsLinux()
        ? new DirectoryInfo("/proc/self/fd").GetFiles().Count(file => file.LinkTarget?.StartsWith("socket:", StringComparison.Ordinal) == true)
        : 0;

    private Task<Stream> OpenAsync(TestProxy gateway, string host) => new GatewayClient(gateway.Address, new() { Transport = _transport }).Open(host, Port, Login).Soon();

    private async Task<NetworkStream> AcceptAsync() => new(await _farEnd.AcceptSocketAsync().Soon(), ownsSocket: true);
}
