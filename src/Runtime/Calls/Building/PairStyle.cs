using System.ComponentModel;

namespace Plait.CompilerServices;

/// <summary>For generated code: what the attributes of a value say about writing it as pairs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PairStyle
{
    /// <summary>The format string for a value, or for each item.</summary>
    public string? Format { get; init; }

    /// <summary>How a list is written, if an attribute says.</summary>
    public CollectionFormat? CollectionFormat { get; init; }

    /// <summary>How nested keys are written.</summary>
    public KeyNesting Nesting { get; init; }

    /// <summary>What takes the place of the dot.</summary>
    public string? Delimiter { get; init; }

    /// <summary>Whether the key is only for a plain value or a list, and no prefix for the keys of an object or dictionary.</summary>
    public bool Spreads { get; init; }

    internal CollectionFormat ListFormat => CollectionFormat ?? (Nesting == KeyNesting.Brackets ? Plait.CollectionFormat.Indexed : Plait.CollectionFormat.Multi);

    internal string JoinEntry(string key, string name) => Nesting == KeyNesting.Indexers && !Spreads ? $"{key}[{name}]" : Join(key, name);

    internal string Join(string key, string name) => this switch
    {
        { Spreads: true } => name,
        { Nesting: KeyNesting.Brackets } => $"{key}[{name}]",
        _ => $"{key}{Delimiter ?? "."}{name}",
    };
}
