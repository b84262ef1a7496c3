using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;
using System.Runtime.InteropServices;
using Plait.Servers;

namespace Benchmarks;

/// <summary>Programs that make one call over TLS and exit. They trust nginx through OpenSSL's variables.</summary>
internal static class Startup
{
    private static readonly string Root = typeof(Startup).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "RepositoryRoot").Value!;

    public static async Task OnTheJitAsync()
    {
        Published[] programs =
        [
            await PublishAsync("Plait", "PageWithPlait"),
            await PublishAsync("Refit", "PageWithRefit"),
            await PublishAsync("Plait without its ReadyToRun image", "PageWithPlait"),
        ];

        await UsePackagedAssemblyAsync(programs[0]);

        using var nginx = await Pages.StartNginxAsync();
        await CompareAsync("The page in a new process on the JIT, from start to exit", programs, nginx, runs: 40);
    }

    public static async Task NativeAsync()
    {
        const string Native = "-p:Native=true";

        Published[] programs =
        [
            await PublishAsync("Plait", "WithPlait", Native),
            await PublishAsync("Refit", "WithRefit", Native),
            await PublishAsync("Refit with decompression and code pages", "WithRefit", Native, "-p:Decodes=true"),
            await PublishAsync("Plait without them", "WithPlait", Native, "-p:PlaitDecompressionSupport=false", "-p:PlaitCodePageSupport=false"),
            await PublishAsync("TLS and JSON alone", "TlsAlone", Native),
        ];

        using var nginx = await SmallCalls.StartNginxAsync();
        await CompareAsync("Native AOT, from start to exit", programs, nginx, runs: 200);
    }

    private static async Task CompareAsync(string title, Published[] programs, ServerProcess nginx, int runs)
    {
        var times = programs.ToDictionary(program => program, _ => new List<double>());

        for (var round = 0; round < runs; round++)
        {
            foreach (var program in Rounds.InTurn(round, programs))
            {
                var start = new ProcessStartInfo(program.Path, $"{nginx.Https}");
                start.Environment["SSL_CERT_FILE"] = nginx.PathOf("cert.pem");
                start.Environment["SSL_CERT_DIR"] = nginx.PathOf("none");
                times[program].Add((await TimeAsync(start)).TotalMilliseconds);
            }
        }

        Console.WriteLine($"\n{title}\n\n| Program | ms | Times Plait's | Executable, kB |\n|---|--:|--:|--:|");

        foreach (var (program, own) in times)
        {
            var ratio = Rounds.Median(own.Zip(times[programs[0]], (theirs, ours) => theirs / ours));
            Console.WriteLine($"| {program.Name} | {Rounds.Median(own):N1} | {ratio:N2} | {new FileInfo(program.Path).Length / 1000:N0} |");
        }
    }

    private static async Task<Published> PublishAsync(string name, string project, params string[] properties)
    {
        var source = Path.Combine(Root, "benchmarks", "Startup", project);
        var output = Path.Combine(Root, "artifacts", "startup", $"{project}-{name.Replace(' ', '-')}");

        await TimeAsync(new("dotnet", ["publish", source, .. properties, "-o", output, "-v:q", "--disable-build-servers"]));
        return new Published(name, Path.Combine(output, project));
    }

    /// <summary>Gives a program the Plait.dll that the package would.</summary>
    private static async Task UsePackagedAssemblyAsync(Published program)
    {
        var packages = Directory.CreateTempSubdirectory();
        await TimeAsync(new("dotnet", ["pack", Path.Combine(Root, "src", "Runtime"), "-o", packages.FullName, "-v:q", "--disable-build-servers"]));

        await using (var package = await ZipFile.OpenReadAsync(packages.GetFiles("*.nupkg").Single().FullName))
        {
            var assembly = package.GetEntry($"runtimes/{RuntimeInformation.RuntimeIdentifier}/lib/net10.0/Plait.dll") ?? package.GetEntry("lib/net10.0/Plait.dll")!;
            await assembly.ExtractToFileAsync(Path.Combine(Path.GetDirectoryName(program.Path)!, assembly.Name), overwrite: true);
        }

        packages.Delete(recursive: true);
    }

    private static async Task<TimeSpan> TimeAsync(ProcessStartInfo start)
    {
        var startedAt = Stopwatch.GetTimestamp();
        using var process = Process.Start(start)!;
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? Stopwatch.GetElapsedTime(startedAt) : throw new InvalidOperationException($"{start.FileName} failed.");
    }

    private sealed record Published(string Name, string Path);
}
