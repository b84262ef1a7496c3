using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Plait.Servers;

namespace Plait.Tests;

public sealed class GrpcTests : IAsyncLifetime
{
    private static readonly Marshaller<string> Text = Marshallers.Create(Bytes.Of, bytes => bytes.AsText());
    private static readonly Method<string, string> Shout = new(MethodType.Unary, "Words", "Shout", Text, Text);
    private static readonly Method<string, string> Split = new(MethodType.ServerStreaming, "Words", "Split", Text, Text);
    private static readonly Method<string, string> Join = new(MethodType.ClientStreaming, "Words", "Join", Text, Text);
    private static readonly Method<string, string> Echo = new(MethodType.DuplexStreaming, "Words", "Echo", Text, Text);

    private readonly Http2Transport _transport = new(new() { Tls = TestCertificate.Trust() });
    private readonly Words _words = new();
    private LocalKestrel _server = null!;
    private GrpcChannel _channel = null!;

    private CallInvoker Grpc => _channel.CreateCallInvoker();

    public async ValueTask InitializeAsync()
    {
        _server = await LocalKestrel.StartAppAsync(
            app => app.MapGrpcService<Words>(),
            new() { Services = services => services.AddSingleton(_words).AddSingleton<IServiceMethodProvider<Words>>(_words).AddGrpc() });

        _channel = GrpcChannel.ForAddress(_server.Address, new() { HttpHandler = new Http2Handler(_transport) });
    }

    public async ValueTask DisposeAsync()
    {
        _channel.Dispose();
        await _transport.DisposeAsync();
        await _server.DisposeAsync();
    }

    [Fact]
    public async Task Unary()
    {
        using var call = Grpc.AsyncUnaryCall(Shout, null, default, "hello");

        Assert.Equal("HELLO", await call);
        Assert.Equal("5", call.GetTrailers().GetValue("length"));
        Assert.Single(_transport.GetConnections());
    }

    [Fact]
    public async Task An_error_status()
    {
        var error = await Assert.ThrowsAsync<RpcException>(async () => await Grpc.AsyncUnaryCall(Shout, null, default, ""));

        Assert.Equal((StatusCode.InvalidArgument, "Nothing to shout."), (error.StatusCode, error.Status.Detail));
    }

    [Fact]
    public async Task Server_streaming()
    {
        using var call = Grpc.AsyncServerStreamingCall(Split, null, default, "a b c");

        Assert.Equal(["a", "b", "c"], await call.ResponseStream.ReadAllAsync().ToListAsync());
    }

    [Fact]
    public async Task Client_streaming()
    {
        using var call = Grpc.AsyncClientStreamingCall(Join, null, default);
        var large = new string('x', 2_000_000);

        await call.RequestStream.WriteAsync("a");
        await call.RequestStream.WriteAsync(large);
        await call.RequestStream.CompleteAsync();

        Assert.Equal($"a {large}", await call);
    }

    [Theory]
    [InlineData("client")]
    [InlineData("server")]
    [InlineData("cancellation")]
    public async Task Duplex_in_lockstep_until_it_is_ended_by(string ender)
    {
        using var cancellation = new CancellationTokenSource();
        using var call = Grpc.AsyncDuplexStreamingCall(Echo, null, new CallOptions(cancellationToken: cancellation.Token));

        for (var round = 0; round < 20; round++)
        {
            await call.RequestStream.WriteAsync($"{round}");
            Assert.True(await call.ResponseStream.MoveNext().Soon());
            Assert.Equal($"{round}", call.ResponseStream.Current);
        }

        if (ender == "cancellation")
        {
            await cancellation.CancelAsync();
            Assert.Equal(StatusCode.Cancelled, (await Assert.ThrowsAsync<RpcException>(call.ResponseStream.MoveNext)).StatusCode);
            await _words.Cancelled.Task.Soon();
            return;
        }

        await (ender == "client" ? call.RequestStream.CompleteAsync() : call.RequestStream.WriteAsync("stop"));
        Assert.False(await call.ResponseStream.MoveNext().Soon());
        Assert.Equal(StatusCode.OK, call.GetStatus().StatusCode);
    }

    private sealed class Words : IServiceMethodProvider<Words>
    {
        public TaskCompletionSource Cancelled { get; } = new();

        public void OnServiceMethodDiscovery(ServiceMethodProviderContext<Words> context)
        {
            context.AddUnaryMethod(Shout, [], (_, text, call) =>
            {
                call.ResponseTrailers.Add("length", $"{text.Length}");
                return text.Length > 0 ? Task.FromResult(text.ToUpperInvariant()) : throw new RpcException(new(StatusCode.InvalidArgument, "Nothing to shout."));
            });

            context.AddServerStreamingMethod(Split, [], async (_, text, output, _) =>
            {
                foreach (var word in text.Split(' '))
                {
                    await output.WriteAsync(word);
                }
            });

            context.AddClientStreamingMethod(Join, [], async (_, input, _) => string.Join(' ', await input.ReadAllAsync().ToListAsync()));

            context.AddDuplexStreamingMethod(Echo, [], async (_, input, output, call) =>
            {
                call.CancellationToken.Register(() => Cancelled.TrySetResult());

                await foreach (var word in input.ReadAllAsync().TakeWhile(word => word != "stop"))
                {
                    await output.WriteAsync(word);
                }
            });
        }
    }
}
