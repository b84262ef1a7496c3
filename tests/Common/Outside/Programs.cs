using Plait.Servers;

namespace Plait.Tests;

internal static class Programs
{
    /// <summary>Makes each of these a <see cref="Prerequisites">prerequisite</see> of the test.</summary>
    public static void Require(params string[] programs)
    {
        foreach (var program in programs)
        {
            Prerequisites.Require(ServerProcess.Find(program) is not null, $"{program} is not installed.");
        }
    }
}
