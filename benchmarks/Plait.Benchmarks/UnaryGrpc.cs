using System.Text;
using Grpc.Core;
using Grpc.Net.Client;
using Plait;
using Plait.Servers;

namespace Benchmarks;

/// <summary>Grpc.Net.Client on each handler, against Kestrel over TLS.</summary>
internal static class UnaryGrpc
{
    private const int CallsPerCaller = 100;

    private static readonly Marshaller<string> Text = Marshallers.Create(Encoding.UTF8.GetBytes, Encoding.UTF8.GetString);
    private static readonly Method<string, string> Echo = new(MethodType.Unary, "Words", "Echo", Text, Text);

    public static async Task RunAsync()
    {
        using var kestrel = await KestrelServer.StartAsync();
        using var clients = new Clients(kestrel.Https);
        using var platform = new SocketsHttpHandler { SslOptions = TestCertificate.Trust(), UseCookies = false, UseProxy = false };
        using var ours = GrpcChannel.ForAddress(kestrel.Https, new() { HttpHandler = new Http2Handler(clients.Transport) });
        using var theirs = GrpcChannel.ForAddress(kestrel.Https, new() { HttpHandler = platform });

        await Rounds.CompareAsync($"Unary gRPC, {SmallCalls.InFlight} in flight", "call", Rounds.Many, Busy("Http2Handler", ours), Busy("SocketsHttpHandler", theirs));
    }

    private static Contender Busy(string name, GrpcChannel channel) => new(name, async () =>
    {
        await Task.WhenAll(Enumerable.Range(0, SmallCalls.InFlight).Select(_ => RepeatAsync(channel.CreateCallInvoker())));
        return SmallCalls.InFlight * CallsPerCaller;
    });

    private static async Task RepeatAsync(CallInvoker invoker)
    {
        for (var i = 0; i < CallsPerCaller; i++)
        {
            using var call = invoker.AsyncUnaryCall(Echo, host: null, default, Pet.Json);

            if (await call != Pet.Json)
            {
                throw new InvalidOperationException("The echo differs.");
            }
        }
    }
}
