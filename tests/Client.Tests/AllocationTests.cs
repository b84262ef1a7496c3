using System.Text.Json.Serialization;
using Plait.Servers;

namespace Plait.Tests;

[JsonSerializable(typeof(Pet))]
[JsonSerializable(typeof(int))]
internal sealed partial class PetContext : JsonSerializerContext;

[ApiClient(JsonContext = typeof(PetContext))]
internal interface IBudgeted
{
    [Get("/pets/{id}")] Task<Pet> Get(int id, [Header("x-tenant")] string tenant);

    [Post("/pets")] Task<Pet> Add([Body] Pet pet);

    [Get("/events"), EventStream(Reconnect = false)] IAsyncEnumerable<Pet> Watch(CancellationToken cancellation = default);

    [Get("/events"), EventStream(Reconnect = false)] IAsyncEnumerable<int> Count(CancellationToken cancellation = default);
}

/// <summary>The count is the process's, so the server is in another, and nothing runs beside these tests.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(AllocationTests))]
public sealed class AllocationTests
{
    private const int InFlight = 100;
    private const int CallsEach = 100;

    [Theory]
    [InlineData("GET")]
    [InlineData("POST")]
    public async Task A_small_call_allocates_at_most_640_bytes_with_its_result(string method)
    {
        Programs.Require("nginx");
        using var nginx = await OutsideServers.StartNginxAsync("""keepalive_requests 1000000; default_type application/json; return 200 '{"id":7,"name":"Rex"}';""");
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });
        var client = new BudgetedClient(nginx.Https, new() { Transport = transport });
        var rex = new Pet(7, "Rex");

        async Task CallAsync()
        {
            for (var i = 0; i < CallsEach; i++)
            {
                Assert.True(rex == await (method == "GET" ? client.Get(7, "north") : client.Add(rex)));
            }
        }

        Task RoundAsync() => Task.WhenAll(Enumerable.Range(0, InFlight).Select(_ => Task.Run(CallAsync))).Soon();

        // The first round fills the pools.
        await RoundAsync();
        var before = GC.GetTotalAllocatedBytes(precise: true);
        await RoundAsync();

        Assert.InRange((GC.GetTotalAllocatedBytes(precise: true) - before) / (InFlight * CallsEach), 1, 640);
    }

    [Fact]
    public async Task Events_allocate_nothing_but_their_items()
    {
        const int Events = 1_000_000;
        Programs.Require("nginx");
        using var nginx = await OutsideServers.StartNginxAsync("default_type text/event-stream;");
        await File.WriteAllLinesAsync(nginx.PathOf("events"), Enumerable.Range(0, Events).Select(index => $"event: tick\nid: {index}\ndata: {index}\n"));
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust(), MaxStreamWindow = 256 * 1024 });
        var client = new BudgetedClient(nginx.Https, new() { Transport = transport });

        var before = GC.GetTotalAllocatedBytes(precise: true);
        Assert.Equal(Events, await client.Count().CountAsync().AsTask().Soon());

        // The smallest object has 24 bytes. Less than that is the connection and its buffers.
        Assert.InRange((GC.GetTotalAllocatedBytes(precise: true) - before) / Events, 0, 23);
    }

    [Fact]
    public async Task An_idle_event_stream_holds_at_most_4_kB()
    {
        const int Streams = 3000;
        Programs.Require("node");

        using var node = await OutsideServers.StartNodeAsync("""
            const server = http2.createSecureServer({ ...tls, maxSessionMemory: 1000 }).on('stream', stream => {
              stream.on('error', () => {}).respond({ ':status': 200, 'content-type': 'text/event-stream' });
              stream.write('data: {"id":7,"name":"Rex"}\n\n');
            });
            """);

        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust(), MaxStreamsPerConnection = Streams + 1 });
        var client = new BudgetedClient(node.Https, new() { Transport = transport });
        using var stop = new CancellationTokenSource();
        var waits = new List<Task>(Streams + 1);

        async Task OpenAsync()
        {
            var events = client.Watch(stop.Token).GetAsyncEnumerator(CancellationToken.None);
            Assert.True(await events.MoveNextAsync());
            waits.Add(events.MoveNextAsync().AsTask());
        }

        // The first pays for the connection.
        await OpenAsync().Soon();
        var before = GC.GetTotalMemory(forceFullCollection: true);

        while (waits.Count <= Streams)
        {
            await OpenAsync().Soon();
        }

        var held = (GC.GetTotalMemory(forceFullCollection: true) - before) / Streams;
        Assert.True(held <= 4000, $"Each holds {held} bytes.");

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(waits).Soon());
    }
}
