namespace Plait.Cli;

/// <summary>A class that the import writes.</summary>
/// <param name="schema">What it stands for.</param>
internal abstract class Declaration(Node schema)
{
    public Node Schema => schema;

    /// <summary>Empty until all declarations are known.</summary>
    public string Name { get; set; } = "";

    /// <summary>The declaration whose file this one is in, unless it has its own.</summary>
    public Declaration? Owner { get; set; }

    /// <summary>Whether several places of the document stand for it.</summary>
    public bool IsShared { get; set; }

    public Remarks Remarks { get; init; } = Remarks.None;
}

/// <summary>What a document says in prose.</summary>
internal sealed record Remarks(string? Text, bool IsDeprecated = false)
{
    public static readonly Remarks None = new(Text: null);

    public Remarks And(string? sentence) => sentence is null ? this : this with { Text = string.IsNullOrWhiteSpace(Text) ? sentence : $"{Text.TrimEnd()}\n{sentence}" };
}

internal sealed class ModelDeclaration(Node schema) : Declaration(schema)
{
    public ModelDeclaration? Base { get; set; }

    /// <summary>Those that it declares itself.</summary>
    public List<Member> Members { get; } = [];

    /// <summary>The members that a new instance has from the start.</summary>
    public OrderedDictionary<string, Constant> Presets { get; } = [];

    public List<Branch> Subtypes { get; } = [];

    public bool HasDerived { get; set; }

    public bool IsStreamItem { get; set; }

    public IEnumerable<ModelDeclaration> Lineage => Base?.Lineage.Prepend(this) ?? [this];

    public IEnumerable<Member> AllMembers => Lineage.SelectMany(model => model.Members).DistinctBy(member => member.WireName);

    public Member? Find(string wireName) => AllMembers.FirstOrDefault(member => member.WireName == wireName);
}

/// <summary>The fields of a form or a multipart body.</summary>
internal sealed class FormDeclaration(Node schema) : Declaration(schema)
{
    public List<Member> Members { get; } = [];
}

internal sealed class EnumDeclaration(Node schema) : Declaration(schema)
{
    public required ScalarType ValueType { get; init; }

    public required List<EnumValue> Values { get; init; }

    /// <summary>Whether the document allows any other value too.</summary>
    public bool IsOpenEnded { get; init; }
}

internal sealed record EnumValue(string Text, string? Title, Remarks Remarks)
{
    public string Name { get; set; } = "";
}

internal sealed class UnionDeclaration(Node schema) : Declaration(schema)
{
    public List<Branch> Branches { get; } = [];

    /// <summary>Whether it is known by its branches, and not by its place.</summary>
    public bool IsAnonymous { get; set; }

    /// <summary>The schemas whose <c>discriminator</c> applies to it.</summary>
    public List<Node> Discriminated { get; } = [];
}

/// <summary>One type of a union or of a hierarchy, and what tells its JSON from that of the others.</summary>
internal sealed class Branch(ApiType type)
{
    public ApiType Type => type;

    /// <summary>Those of the responses that have it, if its union is of several.</summary>
    public List<int> Statuses { get; } = [];

    public OrderedDictionary<string, List<string>> Tags { get; } = [];

    public List<string> Required { get; } = [];

    public List<string> Allowed { get; } = [];

    public OrderedDictionary<string, Branch> Typed { get; } = [];

    public List<string> Values { get; } = [];
}

/// <param name="WireName">Its name in the JSON or the form.</param>
/// <param name="Type">Its type, which is nullable only if the document allows null.</param>
/// <param name="Schema">Its schema.</param>
internal sealed record Member(string WireName, ApiType Type, Node Schema)
{
    public string Name { get; set; } = "";

    /// <summary>Whether the document requires it, even if only of the server or only of the caller.</summary>
    public bool IsRequired { get; init; }

    public bool IsWriteOnly { get; init; }

    public bool IsAlwaysThere => IsRequired && !IsWriteOnly;

    /// <summary>Whether a caller has to set it.</summary>
    public bool IsDemanded { get; set; }

    public bool HidesInherited { get; init; }

    /// <summary>The one value that it can have.</summary>
    public Constant? Constant { get; init; }

    /// <summary>Whether the document names a value that the server takes in its absence.</summary>
    public bool HasDefault { get; init; }

    /// <summary>The arguments of a form field's [Query].</summary>
    public string? Style { get; init; }

    public Remarks Remarks { get; init; } = Remarks.None;
}

/// <summary>A string, or a boolean or whole number as its JSON.</summary>
internal sealed record Constant(string Text, bool IsString);
