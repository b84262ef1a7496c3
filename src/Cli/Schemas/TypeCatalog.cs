using System.Runtime.CompilerServices;

namespace Plait.Cli;

/// <summary>Gives each schema its type, and keeps the classes that those need.</summary>
internal sealed class TypeCatalog
{
    private const int MaxNesting = 200;

    private readonly Dictionary<Node, ApiType> _types = [];
    private readonly Dictionary<Alternative, ApiType> _alternatives = [];
    private readonly Dictionary<Node, Declaration> _declared = [];
    private readonly Dictionary<string, Declaration> _byStructure = [];
    private readonly HashSet<Alternative> _inProgress = [];

    public TypeCatalog(Document document)
    {
        Schemas = new SchemaReader(document);
        Producer = new Producer(Schemas);
        Objects = new ObjectShapes(Schemas);
        Models = new ModelReader(this);
        Unions = new UnionReader(this);
    }

    public SchemaReader Schemas { get; }

    public Producer Producer { get; }

    public ObjectShapes Objects { get; }

    public ModelReader Models { get; }

    public UnionReader Unions { get; }

    public List<Declaration> Declarations { get; } = [];

    public Notes Notes => Schemas.Document.Notes;

    public Declaration? DeclaredAt(Node schema) => _declared.GetValueOrDefault(schema);

    public ApiType TypeOf(Node schema)
    {
        var core = Schemas.CoreOf(schema);

        if (!_types.TryGetValue(core, out var type))
        {
            type = core switch
            {
                _ when Unions.IsChoice(core) => Guard(new(core, "choice"), () => Unions.Read(core)),
                _ when IsBareObject(core) => Untyped(core, "the object does not say what it holds"),
                _ => TypeOf(new Alternative(core, Schemas.JsonTypesOf(core).FirstOrDefault())),
            };

            _types[core] = type;
        }

        return type.OrNull(Schemas.AllowsNull(schema));
    }

    /// <summary>What a caller sends as a bare object is one, whatever a server may answer with.</summary>
    public ApiType TypeOfArgument(Node schema) => IsBareObject(Schemas.CoreOf(schema)) ? new MapType(ScalarType.Json) : TypeOf(schema).NotNull;

    public ApiType TypeOf(Alternative alternative)
    {
        if (!_alternatives.TryGetValue(alternative, out var type))
        {
            _alternatives[alternative] = type = Guard(alternative, () => Read(alternative));
        }

        return type;
    }

    /// <summary>A union is known before its branches, which may hold it.</summary>
    public void Foretell(Node core, ApiType type) => _types[core] = type;

    public NamedType Declare(Declaration declaration)
    {
        Declarations.Add(declaration);
        _declared.TryAdd(declaration.Schema, declaration);
        return new NamedType(declaration);
    }

    /// <summary>Gives the earlier declaration of the same structure, if there is one.</summary>
    public NamedType DeclareOnce(string? structure, Func<Declaration> create)
    {
        if (structure is null)
        {
            return Declare(create());
        }

        if (_byStructure.TryGetValue(structure, out var earlier))
        {
            earlier.IsShared = true;
            return new NamedType(earlier);
        }

        return Declare(_byStructure[structure] = create());
    }

    /// <summary>The type of a schema's values, with no regard to which of them it allows.</summary>
    public static ScalarType ScalarOf(Alternative alternative) => (alternative.Type, alternative.Schema.TextOf("format")) switch
    {
        ("boolean", _) => ScalarType.Boolean,
        ("integer", "int32" or "int16" or "int8" or "uint16" or "uint8") => ScalarType.Int32,
        ("integer", "uint64") => new ScalarType("ulong"),
        ("integer", _) => ScalarType.Int64,
        ("number", "decimal") => new ScalarType("decimal"),
        ("number", _) => ScalarType.Double,
        (_, "date-time") => new ScalarType("DateTimeOffset"),
        (_, "date") => new ScalarType("DateOnly"),
        (_, "uuid") => new ScalarType("Guid"),
        (_, "byte") => ScalarType.Bytes,
        _ => alternative.Schema.TextOf("contentEncoding") == "base64" ? ScalarType.Bytes : ScalarType.String,
    };

    /// <summary>Reads what has been put off, as a chain of references may be longer than any stack.</summary>
    public void Complete()
    {
        var hierarchies = new Hierarchies(this);

        for (var index = 0; index < Declarations.Count; index++)
        {
            if (Declarations[index] is ModelDeclaration model)
            {
                Models.Fill(model);
                hierarchies.DeclareSubtypes(model);
            }
        }

        hierarchies.Tag();
        var unions = Declarations.OfType<UnionDeclaration>().ToList();
        unions.ForEach(hierarchies.Tag);
        unions.ForEach(hierarchies.PresetOptionalTags);
        hierarchies.DropDisputedPresets(unions);
        unions.ForEach(union => new BranchPatterns(union.Branches).Describe());
        hierarchies.RelaxPresets();
    }

    public ApiType Untyped(Node schema, string reason)
    {
        Notes.Add(schema, $"{reason}, so it is a JsonElement.");
        return ScalarType.Json;
    }

    /// <summary>Spring, NestJS and others write <c>type: object</c> for whatever they cannot describe, strings and lists too.</summary>
    private bool IsBareObject(Node core) =>
        (core["properties"] ?? core["additionalProperties"] ?? core["patternProperties"] ?? core["discriminator"]) is null
        && Schemas.JsonTypesOf(core) is ["object"]
        && !Unions.IsChoice(core)
        && Objects.Of(core).Properties.Count == 0;

    private ApiType Guard(Alternative alternative, Func<ApiType> read)
    {
        if (_inProgress.Count > MaxNesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack() || !_inProgress.Add(alternative))
        {
            return Untyped(alternative.Schema, "the schema is a collection of itself, or nested too deep");
        }

        var type = read();
        _inProgress.Remove(alternative);
        return type;
    }

    private ApiType Read(Alternative alternative) => alternative switch
    {
        // A reference that leads nowhere has its note.
        { Type: null, Schema: var schema } when schema["$ref"] is not null && Schemas.Document.Follow(schema) is null => ScalarType.Json,
        { Type: null, Schema: var schema } when SchemaReader.IsNull(schema) => ScalarType.Json,
        { Type: null, Schema: var schema } => Untyped(schema, "the schema has no type"),
        { Type: "array", Schema: var schema } => new ListType(ItemTypeOf(schema)),
        { Type: "object", Schema: var schema } => ReadObject(schema),
        _ => EnumReader.Read(this, alternative.Schema, [alternative]),
    };

    private ApiType ItemTypeOf(Node array)
    {
        List<Node> items = [.. array.ItemsOf("prefixItems"), .. array.ItemsOf("items")];

        if (array["items"] is { IsMap: true } each && (items.Count == 0 || SchemaReader.IsTyped(each)))
        {
            items.Add(each);
        }

        return items.Count == 0 ? Untyped(array, "the array does not say what an item is") : TypeOf(Objects.Combine("anyOf", items));
    }

    private ApiType ReadObject(Node schema)
    {
        var values = schema["additionalProperties"] is { IsMap: true } additional && SchemaReader.IsTyped(additional) ? [additional] : schema.MembersOf("patternProperties");
        var isClosed = schema.TextOf("additionalProperties") == "false" && values.Count == 0;

        if (isClosed || schema["discriminator"] is not null || Objects.Of(schema).Properties.Count > 0)
        {
            return DeclareOnce(Structure.OfTitled(schema, Schemas), () => new ModelDeclaration(schema) { Remarks = Schemas.RemarksOf(schema) });
        }

        return new MapType(values.Count == 0 ? ScalarType.Json : TypeOf(Objects.Combine("anyOf", values)));
    }
}
