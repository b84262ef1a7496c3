using System.Globalization;

namespace Plait.Cli;

/// <summary>One thing that a value may be.</summary>
/// <param name="Schema">A schema that is no mere reference, wrapper or choice.</param>
/// <param name="Type">Its JSON type, or null for any.</param>
internal readonly record struct Alternative(Node Schema, string? Type);

/// <summary>Answers questions about schemas, in any of the dialects from Swagger 2.0 to JSON Schema 2020-12.</summary>
internal sealed class SchemaReader(Document document)
{
    private const int LongestChain = 100;

    private static readonly string[] TypingKeywords = ["$ref", "items", "prefixItems", "enum", "const", "allOf", "oneOf", "anyOf", "patternProperties"];
    private static readonly string[] JsonTypes = ["string", "integer", "number", "boolean", "array", "object", "file"];

    private readonly Dictionary<Node, string> _names = NamesOf(document);
    private readonly Dictionary<Node, IReadOnlyList<Node>> _chains = [];

    public Document Document => document;

    public static bool HasProperties(Node schema) => schema.MembersOf("properties").Count > 0;

    /// <summary>Whether a schema says what its values are, and does not only describe or constrain them.</summary>
    public static bool IsTyped(Node schema) =>
        TypesOf(schema).Any()
        || HasProperties(schema)
        || schema["additionalProperties"] is { IsMap: true }
        || schema.TextOf("format") is "int32" or "int64" or "float" or "double" or "binary"
        || Array.Exists(TypingKeywords, keyword => schema[keyword] is not null);

    public static bool IsNull(Node schema) =>
        schema["type"] is { Text: "null" } or { Items: [{ Text: "null" }] }
        || schema["const"] is { Kind: NodeKind.Null }
        || schema["enum"] is { Items: [{ Kind: NodeKind.Null }] };

    /// <summary>The values of an <c>enum</c> or <c>const</c>, but for null.</summary>
    public static List<Node> ValuesOf(Node schema) =>
        [.. (schema["const"] is { } only ? [only] : (schema["enum"] ?? schema["x-extensible-enum"])?.Items ?? []).Where(value => value.Kind != NodeKind.Null)];

    /// <summary>The name that the document gives a schema: its key among the components or definitions, or its file's.</summary>
    public string? NameOf(Node schema) => schema switch
    {
        _ when _names.TryGetValue(schema, out var name) => name,
        { Key: not "", Parent.Key: "schemas" or "definitions" or "$defs", Parent.Parent.Key: not "properties" } => schema.Key,
        { Parent: null } when document.IsRootOfOtherFile(schema) => Path.GetFileNameWithoutExtension(schema.File.Address.LocalPath),
        { Key: not "", Parent.Parent: null } when schema.File != document.Root.File && IsTyped(schema) && !IsTyped(schema.Parent) && schema.Key != "schema" => schema.Key,
        _ => null,
    };

    /// <summary>The schema, and those that it only refers to or wraps. The last says what a value is.</summary>
    public IReadOnlyList<Node> ChainOf(Node schema)
    {
        if (!_chains.TryGetValue(schema, out var known))
        {
            List<Node> chain = [schema];

            while (Inside(chain[^1]) is { } inner && !chain.Contains(inner) && chain.Count < LongestChain)
            {
                chain.Add(inner);
            }

            _chains[schema] = known = chain;
        }

        return known;
    }

    public Node CoreOf(Node schema) => ChainOf(schema)[^1];

    public bool IsMarked(Node schema, string keyword) =>
        ChainOf(schema).Any(link => link.IsTrue(keyword) || link.ItemsOf("allOf").Any(part => !IsTyped(part) && part.IsTrue(keyword)));

    public bool AllowsNull(Node schema) => IsMarked(schema, "nullable") || IsMarked(schema, "x-nullable") || ChainOf(schema).Any(link =>
        link.TextsOf("type").Contains("null")
        || link.ItemsOf("enum").Any(value => value.Kind == NodeKind.Null)
        || IsNull(link)
        || Choices(link).Any(choice => IsNull(document.Follow(choice) ?? choice) || choice.IsTrue("nullable") || choice.TextsOf("type").Contains("null")));

    /// <summary>The branches of its <c>oneOf</c> or <c>anyOf</c> that say what they are.</summary>
    public List<Node> Alternatives(Node schema) =>
        QuotableNumberOf(schema) is not null ? [] : [.. Choices(schema).Where(choice => IsTyped(choice) && !IsNull(document.Follow(choice) ?? choice))];

    /// <summary>Whether one of its branches takes any value.</summary>
    public static bool HasOpenAlternative(Node schema) =>
        !TypesOf(schema).Any() && Choices(schema).Any(choice => choice.Text != "false" && choice.Members.All(keyword => keyword.Key is "description" or "title"));

    /// <summary>What its values must be besides: its <c>allOf</c>, and a <c>$ref</c> that has keywords beside it.</summary>
    public IEnumerable<Node> PartsOf(Node schema) =>
        schema.TextOf("$ref") is not null && document.TargetOf(schema) is { } target ? schema.ItemsOf("allOf").Prepend(target) : schema.ItemsOf("allOf");

    /// <summary>The JSON types that a core schema declares or implies.</summary>
    public List<string> JsonTypesOf(Node core)
    {
        var declared = TypesOf(core).Distinct().ToList();

        return declared switch
        {
            _ when QuotableNumberOf(core) is { } number => [number],
            [_, ..] => declared,
            _ when HasProperties(core) || (core["additionalProperties"] ?? core["patternProperties"] ?? core["discriminator"]) is not null => ["object"],
            _ when (core["items"] ?? core["prefixItems"]) is not null => ["array"],
            _ when ValuesOf(core) is [_, ..] values => [.. values.Select(JsonTypeOf).Distinct()],
            _ when PartsOf(core).Any(IsTyped) => ["object"],
            _ => core.TextOf("format") switch
            {
                "binary" or "date-time" or "date" or "uuid" => ["string"],
                "int32" or "int64" => ["integer"],
                "float" or "double" => ["number"],
                _ => [],
            },
        };
    }

    /// <summary>The one value that a schema allows, if that is a string, a boolean or a whole number.</summary>
    public Constant? ConstantOf(Node schema)
    {
        var core = CoreOf(schema);

        return (ValuesOf(core), JsonTypesOf(core)) switch
        {
            ([{ Kind: not (NodeKind.Map or NodeKind.List) } value], ["string"]) => new Constant(value.Text, IsString: true),
            ([{ Kind: NodeKind.Boolean } value], ["boolean"]) => new Constant(value.Text, IsString: false),
            ([var value], ["integer" or "number"]) when WholeNumber(value) is { } number => new Constant(number, IsString: false),
            _ => null,
        };
    }

    public static string? WholeNumber(Node value) =>
        long.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number.ToString(CultureInfo.InvariantCulture) : null;

    public bool IsBinary(Node schema)
    {
        var core = CoreOf(schema);
        var media = (core["contentEncoding"] ?? core["contentSchema"]) is null ? core.TextOf("contentMediaType") : null;

        return core.TextOf("format") is "binary" or "file"
            || core.TextOf("type") == "file"
            || (media is not null && !MediaTypes.IsText(media) && !MediaTypes.IsJson(media));
    }

    /// <summary>What a named schema says of itself is on its own type.</summary>
    public Remarks RemarksOf(Node schema)
    {
        var own = ChainOf(schema).TakeWhile(link => link == schema || NameOf(link) is null || !HasProperties(link)).ToList();
        var description = own.Select(link => link.TextOf("description")).FirstOrDefault(text => !string.IsNullOrWhiteSpace(text));
        return new Remarks(description, own.Exists(link => link.IsTrue("deprecated")));
    }

    private static IEnumerable<string> TypesOf(Node schema) => schema.TextsOf("type").Where(JsonTypes.Contains);

    /// <summary>ASP.NET Core calls each number a choice of itself and a string of digits, since it also reads them in quotes.</summary>
    private static string? QuotableNumberOf(Node schema)
    {
        var types = TypesOf(schema).Concat(Choices(schema).SelectMany(TypesOf)).Order(StringComparer.Ordinal);
        return schema["pattern"] is not null && types.ToList() is [var number and ("integer" or "number"), "string"] ? number : null;
    }

    private static IEnumerable<Node> Choices(Node schema) => schema.ItemsOf("oneOf").Concat(schema.ItemsOf("anyOf"));

    private static string JsonTypeOf(Node value) => value.Kind switch
    {
        NodeKind.Boolean => "boolean",
        NodeKind.Number => WholeNumber(value) is null ? "number" : "integer",
        NodeKind.List => "array",
        NodeKind.Map => "object",
        _ => "string",
    };

    /// <summary>A component that only refers to another file names what is there.</summary>
    private static Dictionary<Node, string> NamesOf(Document document)
    {
        var names = document.Schemas.ToDictionary(schema => schema, schema => schema.Key);

        foreach (var schema in document.Schemas.Where(schema => schema.TextOf("$ref") is [not '#', ..]))
        {
            names.TryAdd(document.TargetOf(schema) ?? schema, schema.Key);
        }

        return names;
    }

    /// <summary>A part such as <c>{ type: object }</c> adds nothing to its neighbours.</summary>
    private static bool AddsToType(Node part) => HasProperties(part) || Array.Exists(TypingKeywords, keyword => part[keyword] is not null);

    private Node? Inside(Node schema)
    {
        if (HasProperties(schema) || ValuesOf(schema).Count > 0 || schema["items"] is { IsMap: true } && IsTyped(schema["items"]!))
        {
            return null;
        }

        var parts = PartsOf(schema).ToList();
        var alternatives = Alternatives(schema);
        var typed = parts.Exists(AddsToType) ? parts.FindAll(AddsToType) : parts.FindAll(IsTyped);

        if (typed.Count == 0)
        {
            return alternatives is [var only] && !HasOpenAlternative(schema) && schema["discriminator"] is null ? only : null;
        }

        var first = document.Follow(typed[0]) ?? typed[0];
        var isObject = HasProperties(first) || first["allOf"] is not null;
        var addsRequired = schema.ItemsOf("allOf").Prepend(schema).Any(part => part != typed[0] && part.ItemsOf("required").Count > 0);

        // A named schema that only extends an object is a subtype, which a discriminator may select.
        var isSubtype = isObject && (addsRequired || schema["discriminator"] is not null || (NameOf(schema) is not null && schema["allOf"] is not null));
        var isScalar = !isObject && TypesOf(first).Any(type => type != "object");

        return alternatives.Count == 0 && (isScalar || (typed.Count == 1 && !isSubtype)) ? typed[0] : null;
    }
}
