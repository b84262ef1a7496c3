using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Plait.Servers;
using Refit;

namespace Benchmarks;

/// <summary>Small JSON calls to nginx over TLS.</summary>
internal static class SmallCalls
{
    public const int InFlight = 100;
    private const int CallsPerRound = 30_000;
    private const string Tenant = "north";

    private const string Directives = $$"""
        keepalive_requests 1000000000;
        location /pets { default_type application/json; return 200 '{{Pet.Json}}'; }
        """;

    public static async Task GetAsync()
    {
        using var nginx = await StartNginxAsync();
        using var clients = new Clients(nginx.Https);

        await Rounds.CompareAsync(
            $"Small JSON GET with one header, {InFlight} in flight",
            "call",
            Rounds.Many,
            Busy("Plait", () => clients.Plait.Get(7, Tenant)),
            Busy("HttpClient", () => clients.ByHand.Get(7, Tenant)),
            Busy("Refit", () => clients.Refit.Get(7, Tenant)));

        if (!Rounds.IsAlone)
        {
            await H2load.PrintAsync(new Uri(nginx.Https, "/pets/7"), $"x-tenant: {Tenant}");
        }
    }

    public static async Task PostAsync()
    {
        using var nginx = await StartNginxAsync();
        using var clients = new Clients(nginx.Https);

        await Rounds.CompareAsync(
            $"Small JSON POST, {InFlight} in flight",
            "call",
            Rounds.Many,
            Busy("Plait", () => clients.Plait.Add(Pet.Expected)),
            Busy("HttpClient", () => clients.ByHand.Add(Pet.Expected)),
            Busy("Refit", () => clients.Refit.Add(Pet.Expected)));
    }

    public static async Task ThroughHttpClientAsync()
    {
        using var nginx = await StartNginxAsync();
        using var clients = new Clients(nginx.Https);
        var plait = new PlaitPetsClient(clients.Http);
        var refit = Clients.CreateRefit(clients.Http);

        await Rounds.CompareAsync(
            $"Small JSON GET through one HttpClient, {InFlight} in flight",
            "call",
            Rounds.Many,
            Busy("Plait", () => plait.Get(7, Tenant)),
            Busy("By hand", () => clients.ByHand.Get(7, Tenant)),
            Busy("Refit", () => refit.Get(7, Tenant)));
    }

    /// <summary>Each call takes its client from the container, as a request of a web application does.</summary>
    public static async Task ThroughFactoryAsync()
    {
        using var nginx = await StartNginxAsync();
        using var clients = new Clients(nginx.Https);
        var services = new ServiceCollection();

        services.AddPlaitClient<IPlaitPets>(nginx.Https, _ => new() { Transport = clients.Transport });

        services.AddRefitGeneratedClient<IRefitPets>(Clients.SettingsFor(HttpVersion.Version20))
            .ConfigureHttpClient(http => http.BaseAddress = nginx.Https)
            .ConfigurePrimaryHttpMessageHandler(Clients.CreateHandler)
            .RemoveAllLoggers();

        await using var provider = services.BuildServiceProvider();

        await Rounds.CompareAsync(
            $"Small JSON GET through IHttpClientFactory, {InFlight} in flight",
            "call",
            Rounds.Many,
            Busy("Plait", () => provider.GetRequiredService<IPlaitPets>().Get(7, Tenant)),
            Busy("Refit", () => provider.GetRequiredService<IRefitPets>().Get(7, Tenant)));
    }

    public static async Task Http11Async()
    {
        const int Connections = 16;

        using var nginx = await OutsideServers.StartHttp11NginxAsync(Directives, Cores.ServerLauncher);
        using var clients = new Clients(nginx.Https, HttpVersion.Version11);

        await Rounds.CompareAsync(
            $"Small JSON GET from a server with only HTTP/1.1, {Connections} in flight",
            "call",
            Rounds.Many,
            Busy("Plait", () => clients.Plait.Get(7, Tenant), Connections, CallsPerRound / 3),
            Busy("Refit", () => clients.Refit.Get(7, Tenant), Connections, CallsPerRound / 3));
    }

    public static async Task LatencyAsync()
    {
        using var nginx = await StartNginxAsync();
        using var clients = new Clients(nginx.Https);
        List<(double Median, double P99)> ours = [];
        List<(double Median, double P99)> theirs = [];

        for (var round = 0; round < 2 * Rounds.Many; round++)
        {
            ours.Add(await TimeAsync(() => clients.Plait.Get(7, Tenant)));
            theirs.Add(await TimeAsync(() => clients.ByHand.Get(7, Tenant)));
        }

        Console.WriteLine("\nOne call at a time\n\n| Latency | Plait, µs | HttpClient, µs | Times Plait's |\n|---|--:|--:|--:|");
        PrintLatency("Median", ours.Select(round => round.Median), theirs.Select(round => round.Median));
        PrintLatency("p99", ours.Select(round => round.P99), theirs.Select(round => round.P99));
    }

    /// <summary>The first half of the rounds is the warm-up.</summary>
    private static void PrintLatency(string name, IEnumerable<double> ours, IEnumerable<double> theirs)
    {
        var rounds = ours.Zip(theirs).Skip(Rounds.Many).ToList();
        var ratio = Rounds.Median(rounds.Select(round => round.Second / round.First));
        Console.WriteLine($"| {name} | {Rounds.Median(rounds.Select(round => round.First)):N0} | {Rounds.Median(rounds.Select(round => round.Second)):N0} | {ratio:N2} |");
    }

    private static async Task<(double Median, double P99)> TimeAsync(Func<Task<Pet>> call)
    {
        var times = new double[2000];

        for (var i = 0; i < times.Length; i++)
        {
            var start = Stopwatch.GetTimestamp();
            (await call()).Check();
            times[i] = Stopwatch.GetElapsedTime(start).TotalMicroseconds;
        }

        return (Rounds.Median(times), Rounds.Percentile(times, 0.99));
    }

    public static Task<ServerProcess> StartNginxAsync() => OutsideServers.StartNginxAsync(Directives, Cores.ServerLauncher);

    private static Contender Busy(string name, Func<Task<Pet>> call, int inFlight = InFlight, int calls = CallsPerRound) =>
        Load.Of(name, inFlight, calls, call, pet => pet.Check());
}
