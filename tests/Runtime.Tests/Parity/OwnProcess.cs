using System.Diagnostics;

namespace Plait.Tests;

/// <summary>For a fact that needs environment variables, which the platform reads only once.</summary>
internal static class OwnProcess
{
    private const string Marker = "PLAIT_TEST_IN_OWN_PROCESS";

    public static bool IsThisOne => Environment.GetEnvironmentVariable(Marker) is not null;

    /// <summary>Runs the current test again, in a process with these variables and no others about proxies.</summary>
    public static async Task RunTestAsync(params (string Name, string Value)[] variables)
    {
        var test = TestContext.Current;
        var program = Path.ChangeExtension(typeof(OwnProcess).Assembly.Location, OperatingSystem.IsWindows() ? ".exe" : null);
        var start = new ProcessStartInfo(program, ["-method", $"{test.TestClass!.TestClassName}.{test.TestMethod!.MethodName}"]) { RedirectStandardOutput = true };

        foreach (var name in start.Environment.Keys.Where(name => name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in variables.Append((Marker, "1")))
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.True(process.ExitCode == 0 && output.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0", StringComparison.Ordinal), output);
    }
}
