using System.Diagnostics;
using System.Reflection;

namespace Benchmarks;

/// <summary>Native AOT programs that make one call over TLS and exit. They trust nginx through OpenSSL's variables.</summary>
internal static class Startup
{
    private const int Runs = 200;

    private static readonly string Root = typeof(Startup).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "RepositoryRoot").Value!;

    public static async Task RunAsync()
    {
        NativeProgram[] programs =
        [
            await PublishAsync("Plait", "WithPlait"),
            await PublishAsync("Refit", "WithRefit"),
            await PublishAsync("Refit with decompression and code pages", "WithRefit", "-p:Decodes=true"),
            await PublishAsync("Plait without them", "WithPlait", "-p:PlaitDecompressionSupport=false", "-p:PlaitCodePageSupport=false"),
            await PublishAsync("TLS and JSON alone", "TlsAlone"),
        ];

        using var nginx = await SmallCalls.StartNginxAsync();
        var times = programs.ToDictionary(program => program, _ => new List<double>());

        for (var round = 0; round < Runs; round++)
        {
            foreach (var program in Rounds.InTurn(round, programs))
            {
                var start = new ProcessStartInfo(program.Path, $"{nginx.Https}");
                start.Environment["SSL_CERT_FILE"] = nginx.PathOf("cert.pem");
                start.Environment["SSL_CERT_DIR"] = nginx.PathOf("none");
                times[program].Add((await TimeAsync(start)).TotalMilliseconds);
            }
        }

        Console.WriteLine("\nNative AOT, from start to exit\n\n| Program | ms | Times Plait's | Size, kB |\n|---|--:|--:|--:|");

        foreach (var (program, own) in times)
        {
            var ratio = Rounds.Median(own.Zip(times[programs[0]], (theirs, ours) => theirs / ours));
            Console.WriteLine($"| {program.Name} | {Rounds.Median(own):N1} | {ratio:N2} | {new FileInfo(program.Path).Length / 1000:N0} |");
        }
    }

    private static async Task<NativeProgram> PublishAsync(string name, string project, params string[] properties)
    {
        var source = Path.Combine(Root, "benchmarks", "Startup", project);
        var output = Path.Combine(Root, "artifacts", "startup", name.Replace(' ', '-'));

        await TimeAsync(new("dotnet", ["publish", source, "-p:Native=true", .. properties, "-o", output, "-v:q", "--disable-build-servers"]));
        return new NativeProgram(name, Path.Combine(output, project));
    }

    private static async Task<TimeSpan> TimeAsync(ProcessStartInfo start)
    {
        var startedAt = Stopwatch.GetTimestamp();
        using var process = Process.Start(start)!;
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? Stopwatch.GetElapsedTime(startedAt) : throw new InvalidOperationException($"{start.FileName} failed.");
    }

    private sealed record NativeProgram(string Name, string Path);
}
