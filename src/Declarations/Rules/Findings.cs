using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Where a fault is, and its remedy if that is mechanical.</summary>
internal readonly record struct Place(Location? Location, Fix? Fix = null)
{
    public static implicit operator Place(Location? location) => new(location);
}

/// <summary>What the readers find. The analyzer reports all of it; the generator asks only what stops it.</summary>
internal sealed class Findings(Location fallback)
{
    private readonly List<Diagnostic> _diagnostics = [];
    private string? _rejection;

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    /// <summary>The types that are read or written as JSON.</summary>
    public List<(ITypeSymbol Type, Location Location)> JsonTypes { get; } = [];

    /// <summary>Notes a fault in spite of which the member can be generated.</summary>
    public void Flag(DiagnosticDescriptor rule, Place place, params object[] arguments)
    {
        var fix = place.Location is { IsInSource: true } ? place.Fix : null;
        _diagnostics.Add(Diagnostic.Create(rule, InSource(place.Location), fix?.ToProperties(), arguments));
    }

    /// <summary>Notes a fault that keeps the member from being generated.</summary>
    public void Reject(DiagnosticDescriptor rule, Place place, params object[] arguments)
    {
        Flag(rule, place, arguments);
        _rejection ??= $"{rule.Id}: {_diagnostics[_diagnostics.Count - 1].GetMessage(CultureInfo.InvariantCulture)}";
    }

    public void NoteJson(ITypeSymbol type, Location? location) => JsonTypes.Add((type, InSource(location)));

    /// <summary>Gives the first rejection since the last call, if there was one.</summary>
    public string? TakeRejection()
    {
        var rejection = _rejection;
        _rejection = null;
        return rejection;
    }

    /// <summary>A member that is inherited from another assembly has no place in the source.</summary>
    private Location InSource(Location? location) => location is { IsInSource: true } ? location : fallback;
}
