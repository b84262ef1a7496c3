using System.Diagnostics;
using System.Reflection;

namespace Benchmarks;

/// <summary>Native AOT programs that make one call over TLS and exit. They trust nginx through OpenSSL's variables.</summary>
internal static class Startup
{
    private static readonly string Root = typeof(Startup).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "RepositoryRoot").Value!;

    public static async Task RunAsync()
    {
        string[] programs = [await PublishAsync("WithPlait"), await PublishAsync("WithRefit")];
        using var nginx = await SmallCalls.StartNginxAsync();
        var times = programs.ToDictionary(program => program, _ => new List<double>());

        for (var round = 0; round < 4 * Rounds.Many; round++)
        {
            foreach (var program in programs)
            {
                var start = new ProcessStartInfo(program, $"{nginx.Https}");
                start.Environment["SSL_CERT_FILE"] = nginx.PathOf("cert.pem");
                start.Environment["SSL_CERT_DIR"] = nginx.PathOf("none");
                times[program].Add((await TimeAsync(start)).TotalMilliseconds);
            }
        }

        Console.WriteLine("\nNative AOT, from start to exit\n\n| Program | ms | Times Plait's | Size, kB |\n|---|--:|--:|--:|");

        foreach (var (program, own) in times)
        {
            var ratio = Rounds.Median(own.Zip(times[programs[0]], (theirs, ours) => theirs / ours));
            Console.WriteLine($"| {Path.GetFileName(program)} | {Rounds.Median(own):N1} | {ratio:N2} | {new FileInfo(program).Length / 1000:N0} |");
        }
    }

    private static async Task<string> PublishAsync(string name)
    {
        var output = Path.Combine(Root, "artifacts", "startup", name);
        await TimeAsync(new("dotnet", ["publish", Path.Combine(Root, "benchmarks", "Startup", name), "-p:Native=true", "-o", output, "-v:q", "--disable-build-servers"]));
        return Path.Combine(output, name);
    }

    private static async Task<TimeSpan> TimeAsync(ProcessStartInfo start)
    {
        var startedAt = Stopwatch.GetTimestamp();
        using var process = Process.Start(start)!;
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? Stopwatch.GetElapsedTime(startedAt) : throw new InvalidOperationException($"{start.FileName} failed.");
    }
}
