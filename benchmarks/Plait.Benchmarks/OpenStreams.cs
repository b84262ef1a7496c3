namespace Benchmarks;

/// <summary>What an event stream holds while it waits for its second event.</summary>
internal static class OpenStreams
{
    public const int Most = 10_000;

    public static async Task RunAsync()
    {
        using var kestrel = await KestrelServer.StartAsync();

        Task<string> PlaitAsync(int count) =>
            MeasureAsync("Plait", kestrel.Https, count, (clients, stop) => Task.FromResult(clients.Plait.Watch(stop)), pet => pet);

        Task<string> ByHandAsync(int count) =>
            MeasureAsync("HttpClient with SseParser", kestrel.Https, count, (clients, stop) => clients.ByHand.Watch(PetJson.Default.Pet, stop), item => item.Data);

        // The warm-up ends small, since the run after a large one shows too little memory.
        foreach (var count in new[] { Most, Most, Most / 10 })
        {
            await PlaitAsync(count);
            await ByHandAsync(count);
        }

        Console.WriteLine("\nIdle event streams\n\n| Client | Streams | CPU µs to open one | Bytes held by each |\n|---|--:|--:|--:|");

        foreach (var count in new[] { Most / 10, Most })
        {
            Console.WriteLine(await PlaitAsync(count));
            Console.WriteLine(await ByHandAsync(count));
        }
    }

    /// <summary>Returns a row of the table.</summary>
    private static async Task<string> MeasureAsync<T>(string name, Uri address, int count, Func<Clients, CancellationToken, Task<IAsyncEnumerable<T>>> watch, Func<T, Pet> payload)
    {
        // The last measurement's connection closes in the background, and its memory must not count as this one's gain.
        await Task.Delay(TimeSpan.FromSeconds(1));

        using var clients = new Clients(address);
        using var stop = new CancellationTokenSource();
        var waits = new List<ValueTask<bool>>(count);

        async Task OpenAsync()
        {
            var events = (await watch(clients, stop.Token)).GetAsyncEnumerator(CancellationToken.None);
            await events.MoveNextAsync();
            payload(events.Current).Check();
#pragma warning disable CA2012 // Each is awaited once, below. A task for it would count as the stream's memory.
            waits.Add(events.MoveNextAsync());
#pragma warning restore CA2012
        }

        // The first pays for the connection.
        await OpenAsync();
        var heap = GC.GetTotalMemory(forceFullCollection: true);
        var cpu = Environment.CpuUsage.TotalTime;

        while (waits.Count < count)
        {
            await OpenAsync();
        }

        var spent = Environment.CpuUsage.TotalTime - cpu;
        var held = GC.GetTotalMemory(forceFullCollection: true) - heap;

        await stop.CancelAsync();
        await Task.WhenAll(waits.Select(wait => (Task)wait.AsTask())).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return $"| {name} | {count:N0} | {spent.TotalMicroseconds / (count - 1):N0} | {held / (count - 1):N0} |";
    }
}
