using System.Diagnostics;
using System.Globalization;
using Plait.Servers;

namespace Benchmarks;

/// <summary>The limit: a load generator in C that parses no JSON.</summary>
internal static class H2load
{
    private const int Calls = 300_000;

    public static async Task PrintAsync(Uri address, string header)
    {
        if (ServerProcess.Find("h2load") is null || ServerProcess.Find("bash") is not { } bash)
        {
            Console.WriteLine("| h2load is not installed | | | | |");
            return;
        }

        string[] arguments = ["-c", "TIMEFORMAT='%U %S'; time h2load \"$@\"", "h2load", $"-n{Calls}", $"-m{SmallCalls.InFlight}", "-H", header, $"{address}"];
        using var process = Process.Start(new ProcessStartInfo(bash, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var report = await process.StandardOutput.ReadToEndAsync();
        var times = await process.StandardError.ReadToEndAsync();

        if (!report.Contains($"{Calls} 2xx", StringComparison.Ordinal))
        {
            throw new InvalidOperationException(report + times);
        }

        var seconds = times.Replace(',', '.').Split(' ').Sum(time => double.Parse(time, CultureInfo.InvariantCulture));
        Console.WriteLine($"| h2load, once | {seconds * 1e6 / Calls:N2} | | | |");
    }
}
