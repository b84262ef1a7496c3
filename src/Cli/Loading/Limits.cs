namespace Plait.Cli;

/// <summary>What a document may make the tool hold.</summary>
internal sealed record Limits
{
    public const int Megabyte = 1024 * 1024;

    /// <summary>For all files together.</summary>
    public int MaxMegabytes { get; init; } = 128;

    public int MaxDepth { get; init; } = 200;

    /// <summary>How many values YAML aliases may stand for in one file.</summary>
    public int MaxAliasedValues { get; init; } = 1_000_000;
}
