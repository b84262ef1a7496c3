namespace Plait.Cli;

/// <summary>The properties of an object, from all of its parts.</summary>
internal sealed class ObjectShape
{
    public OrderedDictionary<string, Node> Properties { get; } = [];

    public HashSet<string> Required { get; } = [];
}

/// <summary>Gathers the properties that a schema has itself, through <c>allOf</c>, and from its alternatives and conditions.</summary>
internal sealed class ObjectShapes(SchemaReader schemas)
{
    private const int MaxDepth = 100;

    private readonly Dictionary<(Node, bool), ObjectShape> _shapes = [];
    private readonly Dictionary<string, Node> _combined = [];
    private readonly HashSet<Node> _made = [];
    private readonly Dictionary<Node, int> _numbers = [];
    private int _depth;

    /// <summary>Every property that a value may have.</summary>
    public ObjectShape Of(Node schema) => Read(schema, withAlternatives: true);

    /// <summary>Those that it has whichever alternative it is.</summary>
    public ObjectShape CommonOf(Node schema) => Read(schema, withAlternatives: false);

    /// <summary>The same schemas always give the same node, so that a recursive one comes to an end.</summary>
    public Node Combine(string keyword, IEnumerable<Node> parts)
    {
        var flat = parts.SelectMany(part => _made.Contains(part) && part[keyword] is { } inner ? inner.Items : [part]).Distinct().ToList();

        if (flat is [var only])
        {
            return only;
        }

        var key = $"{keyword} {string.Join(' ', flat.Select(part => _numbers.TryAdd(part, _numbers.Count) ? _numbers.Count - 1 : _numbers[part]))}";

        if (!_combined.TryGetValue(key, out var combined))
        {
            _combined[key] = combined = Node.Combine(keyword, flat, place: flat[^1]);
            _made.Add(combined);
        }

        return combined;
    }

    /// <summary>Whether a schema has another among its parts, at any depth.</summary>
    public bool Extends(Node schema, Node ancestor)
    {
        var seen = new HashSet<Node>();
        var pending = new Stack<Node>([schema]);

        while (pending.TryPop(out var next))
        {
            foreach (var part in schemas.PartsOf(next).Where(seen.Add))
            {
                pending.Push(part);
            }
        }

        return seen.Contains(ancestor);
    }

    /// <summary>Older dialects have <c>dependencies</c> for <c>dependentSchemas</c>.</summary>
    private static IEnumerable<Node> ConditionalPartsOf(Node schema) =>
        new[] { schema["then"], schema["else"] }.OfType<Node>().Concat(schema.MembersOf("dependentSchemas")).Concat(schema.MembersOf("dependencies"));

    private ObjectShape Read(Node schema, bool withAlternatives)
    {
        if (_shapes.TryGetValue((schema, withAlternatives), out var shape) || _depth > MaxDepth)
        {
            return shape ?? new ObjectShape();
        }

        // A cycle finds it as far as it has come.
        _shapes[(schema, withAlternatives)] = shape = new ObjectShape();
        _depth++;

        foreach (var part in schemas.PartsOf(schema).Select(part => Read(part, withAlternatives)).Where(part => part != shape))
        {
            shape.Required.UnionWith(part.Required);
            Add(shape, part.Properties);
        }

        Add(shape, schema.MembersOf("properties").Where(property => property.Text != "false").Select(property => KeyValuePair.Create(property.Key, property)));
        shape.Required.UnionWith(schema.ItemsOf("required").Select(name => name.Text));

        // Swagger 1 and JSON Schema's third draft have it on the property.
        shape.Required.UnionWith(schema.MembersOf("properties").Where(property => property.IsTrue("required")).Select(property => property.Key));

        if (withAlternatives)
        {
            AddAlternatives(shape, [.. schemas.Alternatives(schema).Where(alternative => !Extends(alternative, schema)).Select(Of)]);

            // No condition may hold, and then there is none of their properties.
            AddAlternatives(shape, [.. ConditionalPartsOf(schema).Select(Of).Where(part => part != shape), new ObjectShape()]);
        }

        _depth--;
        return shape;
    }

    private void Add(ObjectShape shape, IEnumerable<KeyValuePair<string, Node>> properties)
    {
        foreach (var (name, schema) in properties)
        {
            shape.Properties[name] = shape.Properties.TryGetValue(name, out var earlier) ? Narrow(earlier, schema) : schema;
        }
    }

    /// <summary>Two inline objects add up. Otherwise the later schema says more, if it says anything.</summary>
    private Node Narrow(Node earlier, Node later) => later switch
    {
        _ when SchemaReader.HasProperties(later) && (_made.Contains(earlier) || SchemaReader.HasProperties(schemas.CoreOf(earlier))) =>
            Combine("allOf", [earlier, later]),
        _ when later.TextOf("type") is "object" or "array" && (later["properties"] ?? later["items"] ?? later["additionalProperties"]) is null => earlier,
        _ when SchemaReader.IsTyped(later) => later,
        _ => later.IsTrue("readOnly") || later.IsTrue("nullable") ? Combine("allOf", [earlier, later]) : earlier,
    };

    private void AddAlternatives(ObjectShape shape, List<ObjectShape> alternatives)
    {
        foreach (var property in alternatives.SelectMany(alternative => alternative.Properties).GroupBy(property => property.Key).ToList())
        {
            if (!shape.Properties.TryGetValue(property.Key, out var own) || !SchemaReader.IsTyped(own))
            {
                shape.Properties[property.Key] = Combine("anyOf", property.Select(entry => entry.Value));
            }

            if (alternatives.TrueForAll(alternative => alternative.Required.Contains(property.Key)))
            {
                shape.Required.Add(property.Key);
            }
        }
    }
}
