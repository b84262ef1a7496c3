namespace Benchmarks;

/// <summary>Keeps a number of calls in flight, and checks each answer.</summary>
internal static class Load
{
    public static Contender Of<T>(string name, int inFlight, int callsPerRound, Func<Task<T>> call, Action<T> check) => new(name, async () =>
    {
        var callsEach = callsPerRound / inFlight;
        await Task.WhenAll(Enumerable.Range(0, inFlight).Select(_ => RepeatAsync(call, check, callsEach)));
        return inFlight * callsEach;
    });

    private static async Task RepeatAsync<T>(Func<Task<T>> call, Action<T> check, int times)
    {
        for (var i = 0; i < times; i++)
        {
            check(await call());
        }
    }
}
