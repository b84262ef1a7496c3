using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Plait.Generator;

/// <summary>What the parser finds wrong. The analyzer reports all of it; the generator asks only what stops it.</summary>
internal sealed class Findings(Location fallback)
{
    private readonly List<Diagnostic> _diagnostics = [];
    private string? _rejection;

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    public bool HasRejection => _rejection is not null;

    /// <summary>Notes a fault in spite of which the member can be generated.</summary>
    public void Flag(DiagnosticDescriptor rule, Location? location, params object[] arguments) =>
        Flag(rule, location, ImmutableDictionary<string, string?>.Empty, arguments);

    public void Flag(DiagnosticDescriptor rule, Location? location, ImmutableDictionary<string, string?> properties, params object[] arguments)
    {
        // A member that is inherited from another assembly has no place in the source.
        _diagnostics.Add(Diagnostic.Create(rule, location is { IsInSource: true } ? location : fallback, properties, arguments));
    }

    /// <summary>Notes a fault that keeps the member from being generated.</summary>
    public void Reject(DiagnosticDescriptor rule, Location? location, params object[] arguments) =>
        Reject(rule, location, ImmutableDictionary<string, string?>.Empty, arguments);

    public void Reject(DiagnosticDescriptor rule, Location? location, ImmutableDictionary<string, string?> properties, params object[] arguments)
    {
        Flag(rule, location, properties, arguments);
        _rejection ??= $"{rule.Id}: {_diagnostics[_diagnostics.Count - 1].GetMessage(CultureInfo.InvariantCulture)}";
    }

    /// <summary>Gives the first rejection since the last call, if there was one.</summary>
    public string? TakeRejection()
    {
        var rejection = _rejection;
        _rejection = null;
        return rejection;
    }
}
