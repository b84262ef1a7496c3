using System.Reflection;

namespace Plait.Tests;

/// <summary>What some tests need from outside the repository. Without it they skip, except under .ci/run, where they fail.</summary>
internal static class Prerequisites
{
    public static string RepositoryRoot { get; } = typeof(Prerequisites).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(attribute => attribute.Key == "RepositoryRoot")
        .Value!;

    /// <summary>The path of a file or folder of the outside test data. docs/contributing.md says where that comes from.</summary>
    public static string Data(string path)
    {
        var root = Environment.GetEnvironmentVariable("PLAIT_TEST_DATA") ?? Path.Combine(RepositoryRoot, "..", "shared", "data");
        var full = Path.GetFullPath(Path.Combine(root, path));
        Require(Path.Exists(full), $"The outside test data is not at {full}.");
        return full;
    }

    public static void Require(bool isPresent, string reason)
    {
        Assert.True(isPresent || Environment.GetEnvironmentVariable("PLAIT_NO_SKIPS") is null, reason);
        Assert.SkipUnless(isPresent, reason);
    }
}
