using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Where a fault is, and its remedy if that is mechanical.</summary>
internal readonly record struct Place(Location? Location, Fix? Fix = null)
{
    /// <summary>Where the fix applies, if that is elsewhere: in a model, say.</summary>
    public Location? Target { get; init; }

    public static implicit operator Place(Location? location) => new(location);
}

/// <summary>A type that goes through the serializer.</summary>
internal readonly record struct JsonUse(ITypeSymbol Type, Location Location, bool IsWritten);

/// <summary>A property that becomes pairs, and the parameter that leads to it.</summary>
internal readonly record struct FlattenedProperty(IParameterSymbol Parameter, ISymbol Symbol);

/// <summary>What the readers find. The analyzer reports all of it; the generator asks only what stops it.</summary>
internal sealed class Findings(Location fallback)
{
    private readonly List<Diagnostic> _diagnostics = [];
    private string? _rejection;

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    /// <summary>The types that are read or written as JSON.</summary>
    public List<JsonUse> JsonTypes { get; } = [];

    /// <summary>Only the analyzer can tell which of these the generator never saw.</summary>
    public List<FlattenedProperty> Flattened { get; } = [];

    /// <summary>What is to be reported if the program is trimmed.</summary>
    public List<Diagnostic> WhenTrimmed { get; } = [];

    /// <summary>Notes a fault in spite of which the member can be generated.</summary>
    public void Flag(DiagnosticDescriptor rule, Place place, params object[] arguments)
    {
        var fix = place is { Location.IsInSource: true, Target: null or { IsInSource: true } } ? place.Fix : null;
        Location[] target = fix is not null && place.Target is { } elsewhere ? [elsewhere] : [];
        _diagnostics.Add(Diagnostic.Create(rule, InSource(place.Location), target, fix?.ToProperties(), arguments));
    }

    /// <summary>Notes a fault that keeps the member from being generated.</summary>
    public void Reject(DiagnosticDescriptor rule, Place place, params object[] arguments)
    {
        Flag(rule, place, arguments);
        _rejection ??= $"{rule.Id}: {_diagnostics[_diagnostics.Count - 1].GetMessage(CultureInfo.InvariantCulture)}";
    }

    public void NoteJson(ITypeSymbol type, Location? location, bool isWritten = false) => JsonTypes.Add(new JsonUse(type, InSource(location), isWritten));

    /// <summary>Notes a value whose properties can be found only at run time.</summary>
    public void NoteReflection(string name, ITypeSymbol type, Location? location) =>
        WhenTrimmed.Add(Diagnostic.Create(JsonRules.NeedsReflection, InSource(location), name, type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)));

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
