using System.Diagnostics;
using System.Runtime;

namespace Benchmarks;

/// <param name="Name">Its name in the table.</param>
/// <param name="Run">Does one round's work, checks the answers, and returns how many operations that was.</param>
internal sealed record Contender(string Name, Func<Task<long>> Run);

/// <summary>The cost of one operation in one round.</summary>
internal readonly record struct Cost(double CpuMicroseconds, double ElapsedMicroseconds, double AllocatedBytes);

/// <summary>Lets contenders take turns in short rounds, so that a noisy moment hits all of them alike.</summary>
internal static class Rounds
{
    public const int Many = 15;

    /// <summary>For work that takes a second or more.</summary>
    public const int Few = 7;

    /// <summary>Whether the peers sit out, so that a profiler sees Plait alone.</summary>
    public static bool IsAlone { get; set; }

    /// <summary>Warms up, and prints each contender's median cost, and the median of its ratios to the first in the same round.</summary>
    public static async Task CompareAsync(string title, string unit, int rounds, params Contender[] contenders)
    {
        contenders = IsAlone ? contenders[..1] : contenders;
        var costs = contenders.ToDictionary(contender => contender, _ => new List<Cost>());

        await WarmUpAsync(contenders);

        for (var round = 0; round < rounds; round++)
        {
            foreach (var contender in InTurn(round, contenders))
            {
                costs[contender].Add(await MeasureAsync(contender));
            }
        }

        Console.WriteLine($"\n{title}\n");
        Console.WriteLine($"| Client | CPU µs per {unit} | CPU, times {contenders[0].Name}'s | Elapsed µs per {unit} | Bytes allocated per {unit} |");
        Console.WriteLine("|---|--:|--:|--:|--:|");

        foreach (var (contender, own) in costs)
        {
            var ratio = Median(own.Zip(costs[contenders[0]], (theirs, ours) => theirs.CpuMicroseconds / ours.CpuMicroseconds));
            var cpu = Median(own.Select(cost => cost.CpuMicroseconds));
            var elapsed = Median(own.Select(cost => cost.ElapsedMicroseconds));
            var allocated = Median(own.Select(cost => cost.AllocatedBytes));
            Console.WriteLine($"| {contender.Name} | {cpu:N3} | {ratio:N2} | {elapsed:N2} | {allocated:N0} |");
        }
    }

    /// <summary>Every other round runs backwards, so that nobody always follows the same rival.</summary>
    public static IEnumerable<T> InTurn<T>(int round, IEnumerable<T> contenders) => round % 2 == 0 ? contenders : contenders.Reverse();

    public static double Median(IEnumerable<double> values) => Percentile(values, 0.5);

    public static double Percentile(IEnumerable<double> values, double fraction)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)(fraction * (sorted.Count - 1))];
    }

    /// <summary>The JIT shares the client's core, and would be billed to whoever's turn it is.</summary>
    private static async Task WarmUpAsync(Contender[] contenders)
    {
        var quietRounds = 0;

        while (quietRounds < 2)
        {
            var compiling = JitInfo.GetCompilationTime();
            var startedAt = Stopwatch.GetTimestamp();

            foreach (var contender in contenders)
            {
                await contender.Run();
            }

            var isQuiet = JitInfo.GetCompilationTime() - compiling < Stopwatch.GetElapsedTime(startedAt) / 20;
            quietRounds = isQuiet ? quietRounds + 1 : 0;
        }
    }

    private static async Task<Cost> MeasureAsync(Contender contender)
    {
        // Nobody pays for the garbage of the one before.
        GC.Collect();
        GC.WaitForPendingFinalizers();

        var allocated = GC.GetTotalAllocatedBytes(precise: true);
        var cpu = Environment.CpuUsage.TotalTime;
        var startedAt = Stopwatch.GetTimestamp();
        double operations = await contender.Run();

        return new Cost(
            (Environment.CpuUsage.TotalTime - cpu).TotalMicroseconds / operations,
            Stopwatch.GetElapsedTime(startedAt).TotalMicroseconds / operations,
            (GC.GetTotalAllocatedBytes(precise: true) - allocated) / operations);
    }
}
