namespace Plait.Declarations;

internal enum ValueKind
{
    /// <summary>One value, or a list of them.</summary>
    Plain,

    /// <summary>A dictionary.</summary>
    Entries,

    /// <summary>An object that the serializer writes.</summary>
    Serialized,

    /// <summary>Something whose shape shows only at run time.</summary>
    Unknown,
}

/// <summary>What attributes say about writing a value. The enums' members are given by name.</summary>
internal sealed record PairStyle(string? Format = null, string? CollectionFormat = null)
{
    /// <summary>Null for dots.</summary>
    public string? Nesting { get; init; }

    public bool HasBrackets => Nesting == "Brackets";

    public string? Delimiter { get; init; }

    /// <summary>Whether the key is only for a plain value or a list, and no prefix for the keys of an object or dictionary.</summary>
    public bool Spreads { get; init; }
}

/// <summary>One step of writing an argument into a query, a form or a multipart body.</summary>
internal abstract record PairStep(string Name, string Argument, PairStyle Style)
{
    /// <summary>Whether the name is a parameter's own, which a naming policy may change.</summary>
    public bool IsParameterName { get; init; }
}

/// <summary>A query pair, form field, part or template variable. For entries, the name is the prefix of their keys.</summary>
internal sealed record NamedValue(string Name, string Argument, ValueKind Kind, PairStyle Style) : PairStep(Name, Argument, Style);

/// <summary>The same steps for each item of a list, or each value of a map. Their keys go after the item's.</summary>
/// <param name="Name">The collection's key.</param>
/// <param name="Argument">The collection.</param>
/// <param name="Style">How the key of an entry is joined to it.</param>
/// <param name="TypeArguments">The type of the items, after that of the keys for a map.</param>
/// <param name="Steps">What is written of <see cref="Item"/>.</param>
internal sealed record EachItem(string Name, string Argument, PairStyle Style, EquatableArray<string> TypeArguments, EquatableArray<PairStep> Steps)
    : PairStep(Name, Argument, Style)
{
    public const string Item = "item";
}

/// <summary>The properties that a value has at run time beyond the declared ones.</summary>
internal sealed record UndeclaredMembers(string Name, string Argument, PairStyle Style, EquatableArray<string> Declared) : PairStep(Name, Argument, Style);

/// <summary>A property of an abstract type: by the steps, unless the value's own type renames or ignores it.</summary>
/// <param name="Name">The key of its owner.</param>
/// <param name="Argument">Its owner.</param>
/// <param name="Style">What its owner's attributes say.</param>
/// <param name="Member">Its C# name.</param>
/// <param name="WireName">The name that the abstract type gives it.</param>
/// <param name="Steps">How it is written by that type.</param>
internal sealed record OverridableMember(string Name, string Argument, PairStyle Style, string Member, string WireName, EquatableArray<PairStep> Steps)
    : PairStep(Name, Argument, Style);

/// <summary>A whole model: by the client's JSON options if values follow those, and else by the steps.</summary>
/// <param name="Name">Its key.</param>
/// <param name="Argument">The model.</param>
/// <param name="Style">What its attributes say.</param>
/// <param name="Taken">The paths of the properties that the route has.</param>
/// <param name="Steps">How it is written otherwise.</param>
internal sealed record ModelPairs(string Name, string Argument, PairStyle Style, EquatableArray<string> Taken, EquatableArray<PairStep> Steps)
    : PairStep(Name, Argument, Style);

/// <summary>The parts of a [FormObject].</summary>
internal sealed record SpreadParts(EquatableArray<PairStep> Steps) : PairStep("", "", new PairStyle());

/// <summary>The pairs of a parameter with [AllowReserved].</summary>
internal sealed record ReservedPairs(EquatableArray<PairStep> Steps) : PairStep("", "", new PairStyle());

/// <summary>A file of a library that the runtime does not reference, so that generated code has to open it.</summary>
internal enum ForeignFile
{
    FormFile,
    BrowserFile,
}
