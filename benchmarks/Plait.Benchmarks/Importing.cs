using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace Benchmarks;

/// <summary>Stripe's document through plait import and through Kiota, and then a build of each one's output.</summary>
internal static class Importing
{
    private const int Runs = 3;

    private static readonly string Root = typeof(Importing).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "RepositoryRoot").Value!;

    public static async Task RunAsync()
    {
        var data = Environment.GetEnvironmentVariable("PLAIT_TEST_DATA") ?? Path.Combine(Root, "..", "shared", "data");
        var document = Path.GetFullPath(Path.Combine(data, "openapi", "stripe.yaml"));

        if (!File.Exists(document))
        {
            Console.WriteLine($"\nThe import is not measured, as there is no {document}.");
            return;
        }

        var work = Directory.CreateTempSubdirectory().FullName;
        await MeasureAsync(Root, "dotnet", "pack", "src/Runtime", "-o", $"{work}/packages", "--disable-build-servers");
        await MeasureAsync(Root, "dotnet", "publish", "src/Cli", "-o", $"{work}/plait", "--disable-build-servers");
        await MeasureAsync(work, "dotnet", "tool", "install", "Microsoft.OpenApi.Kiota", "--version", "1.38.0", "--tool-path", "kiota");
        var version = typeof(Importing).Assembly.GetName().Version!.ToString(3);

        Generator[] generators =
        [
            new("Plait", "Plait", version, [$"{work}/plait/Plait.Cli", "import", document, "--namespace", "Stripe", "--output", "Api"]),
            new("Kiota", "Microsoft.Kiota.Bundle", "2.1.2", [$"{work}/kiota/kiota", "generate", "-l", "CSharp", "-d", document, "-n", "Stripe", "-o", "Api"]),
        ];

        Console.WriteLine("\nStripe's document, imported and built\n\n| Tool | Import, s | CPU, s | Peak, MB | Lines | Build, s | CPU, s |\n|---|--:|--:|--:|--:|--:|--:|");

        foreach (var generator in generators)
        {
            await ReportAsync(generator, work);
        }

        Directory.Delete(work, recursive: true);
    }

    private static async Task ReportAsync(Generator generator, string work)
    {
        var costs = new List<(Cost Import, Cost Build)>();
        var lines = 0;

        for (var run = 0; run < Runs; run++)
        {
            var folder = Directory.CreateDirectory($"{work}/{generator.Name}{run}").FullName;
            await File.WriteAllTextAsync($"{folder}/Stripe.csproj", ProjectOf(generator, work));

            var import = await MeasureAsync(folder, generator.Command);
            lines = Directory.GetFiles($"{folder}/Api", "*.cs", SearchOption.AllDirectories).Sum(file => File.ReadLines(file).Count());

            await MeasureAsync(folder, "dotnet", "restore");
            costs.Add((import, await MeasureAsync(folder, "dotnet", "build", "--no-restore", "--disable-build-servers")));
        }

        double Median(Func<(Cost Import, Cost Build), double> figure) => Rounds.Median(costs.Select(figure));

        Console.WriteLine(
            $"| {generator.Name} | {Median(cost => cost.Import.Seconds):N1} | {Median(cost => cost.Import.Cpu):N1} | {Median(cost => cost.Import.Megabytes):N0} | {lines:N0} " +
            $"| {Median(cost => cost.Build.Seconds):N1} | {Median(cost => cost.Build.Cpu):N1} |");
    }

    private static string ProjectOf(Generator generator, string work) => $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <TargetFramework>net10.0</TargetFramework>
            <Nullable>enable</Nullable>
            <NuGetAudit>false</NuGetAudit>
            <RestoreAdditionalProjectSources>{work}/packages</RestoreAdditionalProjectSources>
            <RestorePackagesPath>{work}/cache</RestorePackagesPath>
          </PropertyGroup>
          <ItemGroup>
            <PackageReference Include="{generator.Package}" Version="{generator.Version}" />
          </ItemGroup>
        </Project>
        """;

    /// <summary>GNU time counts a process with its children, as the compiler is one of the build's.</summary>
    private static async Task<Cost> MeasureAsync(string folder, params string[] command)
    {
        var report = Path.GetTempFileName();
        var start = new ProcessStartInfo("time", ["-o", report, "-f", "%e %U %S %M", .. command]) { WorkingDirectory = folder, RedirectStandardOutput = true };
        start.Environment["KIOTA_OFFLINE_ENABLED"] = "true";
        start.Environment["KIOTA_CLI_TELEMETRY_OPTOUT"] = "true";

        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();

        var figures = File.ReadLines(report).Last().Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture)).ToList();
        File.Delete(report);
        return process.ExitCode == 0 ? new Cost(figures[0], figures[1] + figures[2], figures[3] / 1000) : throw new InvalidOperationException($"{command[0]} failed:\n{output}");
    }

    private sealed record Generator(string Name, string Package, string Version, string[] Command);

    private sealed record Cost(double Seconds, double Cpu, double Megabytes);
}
