using System.Text.Json.Serialization;
using Plait.Servers;

namespace Plait.Tests;

[JsonSerializable(typeof(Pet))]
internal sealed partial class PetContext : JsonSerializerContext;

[ApiClient(JsonContext = typeof(PetContext))]
internal interface IBudgeted
{
    [Get("/pets/{id}")] Task<Pet> Get(int id, [Header("x-tenant")] string tenant);

    [Post("/pets")] Task<Pet> Add([Body] Pet pet);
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
}
