using Plait.Servers;

namespace Benchmarks;

/// <summary>Small JSON calls to nginx over TLS.</summary>
internal static class SmallCalls
{
    private const int InFlight = 100;
    private const int CallsPerRound = 30_000;
    private const string Tenant = "north";

    public static async Task GetAsync()
    {
        using var nginx = await StartNginxAsync();
        using var clients = new Clients(nginx.Https);

        await Rounds.CompareAsync(
            $"Small JSON GET with one header, {InFlight} in flight",
            "call",
            Busy("Plait", () => clients.Plait.Get(7, Tenant)),
            Busy("HttpClient", () => clients.ByHand.Get(7, Tenant)),
            Busy("Refit", () => clients.Refit.Get(7, Tenant)));
    }

    private static Task<ServerProcess> StartNginxAsync() => OutsideServers.StartNginxAsync(
        $$"""
        keepalive_requests 1000000000;
        location /pets { default_type application/json; return 200 '{{Pet.Json}}'; }
        """,
        Cores.ServerLauncher);

    private static Contender Busy(string name, Func<Task<Pet>> call) => new(name, async () =>
    {
        await Task.WhenAll(Enumerable.Range(0, InFlight).Select(_ => RepeatAsync(call, CallsPerRound / InFlight)));
        return CallsPerRound;
    });

    private static async Task RepeatAsync(Func<Task<Pet>> call, int times)
    {
        for (var i = 0; i < times; i++)
        {
            Check(await call());
        }
    }

    private static void Check(Pet answer)
    {
        if (answer != Pet.Expected)
        {
            throw new InvalidOperationException($"The answer was {answer}.");
        }
    }
}
