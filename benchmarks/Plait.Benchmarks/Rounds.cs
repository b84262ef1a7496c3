namespace Benchmarks;

/// <param name="Name">Its name in the table.</param>
/// <param name="Run">Does one round's work, checks the answers, and returns how many operations that was.</param>
internal sealed record Contender(string Name, Func<Task<long>> Run);

/// <summary>The cost of one operation in one round.</summary>
internal readonly record struct Cost(double CpuMicroseconds, double AllocatedBytes);

/// <summary>Lets contenders take turns in short rounds, so that a noisy moment hits all of them alike.</summary>
internal static class Rounds
{
    public const int Many = 15;

    /// <summary>For work that takes a second or more.</summary>
    public const int Few = 7;

    /// <summary>Warms up, and prints each contender's median cost, and the median of its ratios to the first in the same round.</summary>
    public static async Task CompareAsync(string title, string unit, int rounds, params Contender[] contenders)
    {
        var costs = contenders.ToDictionary(contender => contender, _ => new List<Cost>());

        for (var round = -rounds / 3; round < rounds; round++)
        {
            foreach (var contender in round % 2 == 0 ? contenders : Enumerable.Reverse(contenders))
            {
                var cost = await MeasureAsync(contender);

                if (round >= 0)
                {
                    costs[contender].Add(cost);
                }
            }
        }

        Console.WriteLine($"\n{title}\n");
        Console.WriteLine($"| Client | CPU µs per {unit} | CPU, times {contenders[0].Name}'s | Bytes allocated per {unit} |");
        Console.WriteLine("|---|--:|--:|--:|");

        foreach (var (contender, own) in costs)
        {
            var ratio = Median(own.Zip(costs[contenders[0]], (theirs, ours) => theirs.CpuMicroseconds / ours.CpuMicroseconds));
            var cpu = Median(own.Select(cost => cost.CpuMicroseconds));
            Console.WriteLine($"| {contender.Name} | {cpu:N2} | {ratio:N2} | {Median(own.Select(cost => cost.AllocatedBytes)):N0} |");
        }
    }

    public static double Median(IEnumerable<double> values) => Percentile(values, 0.5);

    public static double Percentile(IEnumerable<double> values, double fraction)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)(fraction * (sorted.Count - 1))];
    }

    private static async Task<Cost> MeasureAsync(Contender contender)
    {
        // Nobody pays for the garbage of the one before.
        GC.Collect();
        GC.WaitForPendingFinalizers();

        var allocated = GC.GetTotalAllocatedBytes(precise: true);
        var cpu = Environment.CpuUsage.TotalTime;
        double operations = await contender.Run();

        return new Cost(
            (Environment.CpuUsage.TotalTime - cpu).TotalMicroseconds / operations,
            (GC.GetTotalAllocatedBytes(precise: true) - allocated) / operations);
    }
}
