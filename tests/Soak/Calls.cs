using System.Collections.Concurrent;

namespace Plait.Soak;

/// <summary>A mix of calls, some of them cancelled and some on connections that the server drops.</summary>
internal sealed class Calls(IEcho api)
{
    private const int InFlight = 100;

    public ConcurrentDictionary<string, int> Outcomes { get; } = new();

    public Task RunAsync(int first, int count) =>
        Parallel.ForAsync(first, first + count, new ParallelOptions { MaxDegreeOfParallelism = InFlight }, async (id, _) =>
            Outcomes.AddOrUpdate(await TryAsync(id), 1, (_, seen) => seen + 1));

    private async Task<string> TryAsync(int id)
    {
        var random = new Random(id);
        using var cancellation = new CancellationTokenSource();

        if (random.Next(10) == 0)
        {
            cancellation.CancelAfter(random.Next(8));
        }

        try
        {
            return await IsAnsweredRightAsync(id, random, cancellation.Token) ? "right" : "WRONG";
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return "cancelled";
        }
        catch (Http2Exception error) when (error.Kind is Http2ErrorKind.ConnectionLost or Http2ErrorKind.StreamReset)
        {
            return $"{error.Kind} {error.ErrorCode}".TrimEnd();
        }
    }

    private async Task<bool> IsAnsweredRightAsync(int id, Random random, CancellationToken cancellation)
    {
        var size = random.Next(500) == 0 ? random.Next(40_000) : random.Next(1, 20);

        switch (random.Next(20))
        {
            case 0:
                var items = random.Next(1, 21);
                return (await api.Count(id, cancellation).Take(items).ToListAsync(cancellation)).SequenceEqual(Enumerable.Range(id, items));

            case 1:
                var bytes = new byte[1 + (size * 10)];
                random.NextBytes(bytes);
                var echoed = await api.Echo(bytes, cancellation);
                return bytes.AsSpan().SequenceEqual(echoed);

            case < 8:
                var note = new Note(id, new string((char)('a' + (id % 26)), size));
                return await api.Echo(note, cancellation) == note;

            default:
                var text = await api.Repeat(id, size, id, drop: random.Next(3000) == 0, cancellation);
                return text == string.Concat(Enumerable.Repeat($"{id}/{id};", size));
        }
    }
}
