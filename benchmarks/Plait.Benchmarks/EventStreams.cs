using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Plait.Servers;

namespace Benchmarks;

/// <summary>A million typed events from nginx over TLS.</summary>
internal static class EventStreams
{
    private const int Events = 1_000_000;

    public static Task PetsAsync() => CompareAsync(
        "A million events with a record of four properties",
        (_, json) => $"data: {json}\n",
        _ => Pet.Json,
        PetJson.Default.Pet,
        clients => clients.Plait.Watch(),
        (pet, _) => pet.Check());

    public static Task TicksAsync() => CompareAsync(
        "A million events with a name, an id and one number",
        (index, json) => $"event: tick\nid: {index}\ndata: {json}\n",
        index => $$"""{"count":{{index}}}""",
        TickJson.Default.Tick,
        clients => clients.PlaitTicks.Watch(),
        (tick, index) => Transfers.Expect(index, tick.Count));

    private static async Task CompareAsync<T>(
        string title,
        Func<int, string, string> formatEvent,
        Func<int, string> formatJson,
        JsonTypeInfo<T> type,
        Func<Clients, IAsyncEnumerable<T>> watch,
        Action<T, int> check)
    {
        using var nginx = await OutsideServers.StartNginxAsync("default_type text/event-stream;", Cores.ServerLauncher);
        using var clients = new Clients(nginx.Https);

        var indices = Enumerable.Range(0, Events);
        await File.WriteAllLinesAsync(nginx.PathOf("events"), indices.Select(index => formatEvent(index, formatJson(index))));
        var lines = Encoding.UTF8.GetBytes(string.Join('\n', indices.Select(formatJson)));
        var lengths = indices.Select(index => formatJson(index).Length).ToArray();

        await Rounds.CompareAsync(
            title,
            "event",
            Rounds.Many,
            new("Plait", () => CountAsync(watch(clients), check)),
            new("HttpClient with SseParser", async () => await CountAsync(await clients.ByHand.Watch(type), (item, index) => check(item.Data, index))),
            new("The JSON alone", () => Task.FromResult(DeserializeAlone(lines, lengths, type, check))),
            new("The bytes alone", () => DownloadAloneAsync(clients, nginx)));
    }

    private static async Task<long> CountAsync<T>(IAsyncEnumerable<T> events, Action<T, int> check)
    {
        var count = 0;

        await foreach (var item in events)
        {
            check(item, count++);
        }

        return Transfers.Expect(Events, count);
    }

    private static long DeserializeAlone<T>(ReadOnlySpan<byte> lines, int[] lengths, JsonTypeInfo<T> type, Action<T, int> check)
    {
        var start = 0;

        for (var index = 0; index < Events; index++)
        {
            check(JsonSerializer.Deserialize(lines.Slice(start, lengths[index]), type)!, index);
            start += lengths[index] + 1;
        }

        return Events;
    }

    /// <summary>With the JSON alone, this is what a client would cost whose parser cost nothing.</summary>
    private static async Task<long> DownloadAloneAsync(Clients clients, ServerProcess nginx)
    {
        await using var body = await clients.Plait.DownloadEvents();
        Transfers.Expect(new FileInfo(nginx.PathOf("events")).Length, await Transfers.CountAsync(body));
        return Events;
    }
}
