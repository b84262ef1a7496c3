using System.Diagnostics.CodeAnalysis;
using Plait.Tests;

namespace Plait.Docs;

/// <summary>The variables that examples use without declaring them, and a console that a test can read.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The writer holds nothing to release.")]
public abstract class ExampleContext
{
    public Uri baseAddress { get; init; } = null!;

    public CancellationToken cancellation { get; init; }

    public string[] args { get => field ?? [baseAddress.ToString()]; init; }

    public RecordingWriter Console { get; } = new();
}
