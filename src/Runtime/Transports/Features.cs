using System.Diagnostics.CodeAnalysis;

namespace Plait.Transports;

/// <summary>What a program can do without, so that trimming drops it. Plait.targets sets these from MSBuild properties.</summary>
internal static class Features
{
    private const string DecompressionSwitch = "Plait.DecompressionSupport";
    private const string CodePageSwitch = "Plait.CodePageSupport";

    [FeatureSwitchDefinition(DecompressionSwitch)]
    public static bool HasDecompression { get; } = IsOn(DecompressionSwitch);

    [FeatureSwitchDefinition(CodePageSwitch)]
    public static bool HasCodePages { get; } = IsOn(CodePageSwitch);

    private static bool IsOn(string name) => !AppContext.TryGetSwitch(name, out var isOn) || isOn;
}
