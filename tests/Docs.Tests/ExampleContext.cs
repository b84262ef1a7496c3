using System.Diagnostics.CodeAnalysis;

namespace Plait.Docs;

/// <summary>The variables that examples use without declaring them, and a console that a test can read.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A StringWriter holds nothing to release.")]
public abstract class ExampleContext
{
    public Uri baseAddress { get; init; } = null!;

    public CancellationToken cancellation { get; init; }

    public string[] args => [baseAddress.ToString()];

    public StringWriter Console { get; } = new() { NewLine = "\n" };
}
