namespace Plait.Cli;

/// <summary>The property whose value says which schema an object has.</summary>
internal sealed class Discriminator(Node node, SchemaReader schemas)
{
    /// <summary>Swagger 2.0 gives only the name.</summary>
    public string Property { get; } = node.TextOf("propertyName") ?? node.Text;

    public List<(string Value, Node Schema)> Mapping { get; } =
    [
        .. from entry in node.MembersOf("mapping")
           let target = schemas.Document.Schemas.FirstOrDefault(schema => schema.Key == entry.Text) ?? schemas.Document.Resolve(entry.Text, entry)
           where target is not null
           select (entry.Key, schemas.CoreOf(target)),
    ];

    public static Discriminator? Of(Node schema, SchemaReader schemas) =>
        schema["discriminator"] is { } node && new Discriminator(node, schemas) is { Property.Length: > 0 } found ? found : null;

    /// <summary>Whether a model is a schema's own, or is that schema with what its union adds to each branch.</summary>
    public static bool StandsFor(ModelDeclaration model, Node schema, SchemaReader schemas) =>
        model.Schema == schema || (schemas.NameOf(model.Schema) is null && schemas.PartsOf(model.Schema).Any(part => schemas.CoreOf(part) == schema));

    /// <summary>Those that the mapping gives a model, or else that its own schema allows, or else its name.</summary>
    public List<string> ValuesOf(ModelDeclaration model)
    {
        var mapped = Mapping.Where(entry => StandsFor(model, entry.Schema, schemas)).Select(entry => entry.Value).ToList();
        var own = schemas.PartsOf(model.Schema).Where(part => part["$ref"] is null).Prepend(model.Schema).Select(part => part["properties"]?[Property]).OfType<Node>();
        var allowed = own.SelectMany(property => SchemaReader.ValuesOf(schemas.CoreOf(property))).Select(value => value.Text).ToList();
        var name = model.Schema.TextOf("x-discriminator-value") ?? model.Schema.TextOf("x-ms-discriminator-value") ?? schemas.NameOf(model.Schema)
            ?? schemas.PartsOf(model.Schema).Select(part => schemas.NameOf(schemas.CoreOf(part))).LastOrDefault();

        return (mapped, allowed) switch
        {
            ([], [_, ..]) => allowed,
            ([], _) when model.Base is null && model.Find(Property)?.Type.Declared is EnumDeclaration values => [.. values.Values.Select(value => value.Text)],
            ([], _) when model.Presets.TryGetValue(Property, out var preset) => [preset.Text],
            ([], _) => name is null ? [] : [name],
            (_, [var only]) => [.. mapped.Union([only]).OrderBy(value => value != only)],
            _ => mapped,
        };
    }

    /// <summary>Tags a branch. A new instance of its model then says what it is.</summary>
    public void Apply(Branch branch, ModelDeclaration model)
    {
        if (ValuesOf(model) is not [var first, ..] values)
        {
            return;
        }

        branch.Tags[Property] = values;
        var member = model.Find(Property);
        var isText = member is null || member.Type.Is(ScalarType.String) || member.Type.Declared is EnumDeclaration { ValueType.Name: "string" };

        if (member?.Constant is { } constant && constant.Text == first)
        {
            model.Presets.TryAdd(Property, constant);
        }
        else if (values.Count == 1 && isText)
        {
            model.Presets.TryAdd(Property, new Constant(first, IsString: true));
        }
    }
}
