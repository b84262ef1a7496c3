using Microsoft.CodeAnalysis.Diagnostics;

namespace Plait.Declarations;

/// <summary>The MSBuild properties that the generator and the analyzers are shown.</summary>
internal static class BuildProperties
{
    /// <summary>The SDK shows analyzers the first two, which PublishAot, PublishTrimmed and their kin turn on.</summary>
    private static readonly string[] Trimming = ["EnableAotAnalyzer", "EnableTrimAnalyzer", "PublishAot", "PublishTrimmed"];

    public static bool IsTrimmed(AnalyzerConfigOptionsProvider options) => Trimming.Any(name => Is(options, name, "true"));

    public static bool GeneratesJson(AnalyzerConfigOptionsProvider options) => !Is(options, "PlaitGeneratedJson", "false");

    private static bool Is(AnalyzerConfigOptionsProvider options, string name, string expected) =>
        options.GlobalOptions.TryGetValue($"build_property.{name}", out var value) && value.Equals(expected, StringComparison.OrdinalIgnoreCase);
}
