namespace Plait.Cli;

/// <summary>One file of a document.</summary>
/// <param name="Address">Where it came from, which its references are relative to.</param>
/// <param name="Name">What messages call it.</param>
internal sealed record SourceFile(Uri Address, string Name);
