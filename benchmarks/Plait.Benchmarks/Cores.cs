using System.Diagnostics;
using Plait.Servers;

namespace Benchmarks;

/// <summary>Gives the client and the server a core each, where taskset can.</summary>
internal static class Cores
{
    private const string Marker = "PLAIT_BENCHMARK_PINNED";

    public static bool ArePinned => Environment.GetEnvironmentVariable(Marker) is not null;

    /// <summary>What goes in front of a server's command.</summary>
    public static string[] ServerLauncher => ArePinned ? ["taskset", "-c", "1"] : [];

    public static bool CanBePinned => !ArePinned && Environment.ProcessorCount >= 2 && ServerProcess.Find("taskset") is not null;

    /// <summary>Runs this program again on core 0, as the runtime sizes its thread pool at start.</summary>
    public static int RunPinned(string[] arguments)
    {
        var start = new ProcessStartInfo("taskset", ["-c", "0", Environment.ProcessPath!, .. arguments]);
        start.Environment[Marker] = "1";

        // On one core the runtime waits ten times as long before it optimizes hot code, which would outlast a warm-up.
        start.Environment["DOTNET_TC_DelaySingleProcMultiplier"] = "1";

        using var pinned = Process.Start(start)!;
        pinned.WaitForExit();
        return pinned.ExitCode;
    }
}
