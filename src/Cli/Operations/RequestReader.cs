namespace Plait.Cli;

/// <summary>Reads the route and the parameters of one method, but for its body.</summary>
internal sealed class RequestReader
{
    private const string Brackets = "Nesting = KeyNesting.Brackets";

    private readonly Operation _operation;
    private readonly TypeCatalog _types;
    private readonly ParameterTypes _parameterTypes;
    private readonly RouteBuilder _route;
    private readonly List<Parameter> _parameters = [];

    public RequestReader(Operation operation, TypeCatalog types)
    {
        _operation = operation;
        _types = types;
        _parameterTypes = new ParameterTypes(types);
        _route = new RouteBuilder(operation, _parameterTypes, Names, types.Notes);
    }

    public NameScope Names { get; } = new(["cancellationToken"]);

    public string Route => _route.Route;

    public IEnumerable<Parameter> Parameters => _route.Parameters.Concat(_parameters);

    public List<string> Headers { get; } = [];

    /// <summary>The settings of a [Query] for a parameter, or for a field of a form.</summary>
    /// <param name="style">What says how it is written.</param>
    /// <param name="type">Its type.</param>
    /// <param name="types">The document's types.</param>
    public static string? StyleOf(Node? style, ApiType type, TypeCatalog types)
    {
        var name = type switch
        {
            _ when types.Schemas.Document.IsSwagger => style?.TextOf("collectionFormat") ?? "csv",
            MapType when types.Producer.IsAspNetCore => style?.TextOf("style") ?? "deepObject",
            _ => style?.TextOf("style") ?? "form",
        };

        var format = name switch
        {
            _ when style?.IsTrue("explode") == true => null,
            "csv" => "Csv",
            "form" when style?.TextOf("explode") == "false" => "Csv",
            "ssv" or "spaceDelimited" => "Ssv",
            "pipes" or "pipeDelimited" => "Pipes",
            "tsv" => "Tsv",
            _ => null,
        };

        return type.IsText ? null : name == "deepObject" ? Brackets : format is null ? null : $"CollectionFormat = CollectionFormat.{format}";
    }

    /// <param name="credentials">The parameters that security schemes fill in.</param>
    /// <param name="fixedQuery">Parameters that this method always sends with one value, or with null never.</param>
    public void Read(IReadOnlyCollection<(string? Place, string? Name)> credentials, IReadOnlyDictionary<string, string?> fixedQuery)
    {
        _route.Read();

        foreach (var node in _operation.Parameters)
        {
            var (place, name) = (node.TextOf("in"), node.TextOf("name"));

            var isCredential = place is not null && credentials.Any(key => key.Place == place && string.Equals(key.Name, name, StringComparison.OrdinalIgnoreCase));

            if (place is "path" or "body" or "formData" || isCredential)
            {
                continue;
            }

            if (place == "query" && name is not null && fixedQuery.TryGetValue(name, out var value))
            {
                AddConstant(name, value);
            }
            else if (string.IsNullOrEmpty(name) || !TryRead(node, place, name))
            {
                _types.Notes.Add(node, "the parameter has no valid name and place, so it is left out.");
            }
        }
    }

    private bool TryRead(Node node, string? place, string name)
    {
        switch (place)
        {
            case "querystring" when !node.MembersOf("content").Any(content => MediaTypes.Essence(content.Key) == MediaTypes.Form):
                _types.Notes.Add(node, "only a form can be the whole query, so this is left out.");
                return true;

            case "query" or "querystring":
                ReadQuery(node, name);
                return true;

            case "header" when HeaderNames.IsToken(name):
                ReadHeader(node, name);
                return true;

            case "cookie" when HeaderNames.IsToken(name):
                Add(node, ParameterPlace.Cookie, _parameterTypes.AsText(node, allowsMap: false), _ => [$"Cookie({Literals.Of(name)})"]);
                return true;

            default:
                return false;
        }
    }

    private void AddConstant(string name, string? value)
    {
        if (value is not null && !_route.HasQueryKey(name))
        {
            _route.AddConstant(name, value);
        }
    }

    private Constant? ConstantOf(Node node) => node.IsTrue("required") ? _types.Schemas.ConstantOf(ParameterTypes.SchemaOf(node)) : null;

    private void ReadHeader(Node node, string name)
    {
        if (HeaderNames.IsDerived(name))
        {
            return;
        }

        if (ConstantOf(node) is { Text: [_, ..] value } && HeaderNames.IsValue(value) && !HeaderNames.MayBeCredential(name))
        {
            Headers.Add($"{name}: {value}");
            return;
        }

        // RFC 9110 §5.6.7
        var type = _parameterTypes.AsText(node, allowsMap: false);
        var format = type is ScalarType { Name: "DateTimeOffset" } && name.StartsWith("If-", StringComparison.OrdinalIgnoreCase) ? ", Format = \"R\"" : "";
        Add(node, ParameterPlace.Header, type, _ => [$"Header({Literals.Of(name)}{format})"]);
    }

    private void ReadQuery(Node node, string name)
    {
        var schema = ParameterTypes.SchemaOf(node);
        var isObject = _parameterTypes.IsOfType(schema, "object") && !_types.Unions.IsChoice(_types.Schemas.CoreOf(schema));
        var isJson = node.MembersOf("content").Any(content => MediaTypes.IsJson(content.Key));

        if (_route.HasQueryKey(name) || ConstantOf(node) is not null)
        {
            AddConstant(name, ConstantOf(node)?.Text);
            return;
        }

        // Only a template writes an object as "name=key,value,key,value".
        if (isObject && !isJson && node.TextOf("explode") == "false" && node.TextOf("style") is null or "form" && _route.TryAddExpansion(name))
        {
            Add(node, ParameterPlace.Query, new MapType(ScalarType.String), own => own == name ? [] : [$"AliasAs({Literals.Of(name)})"]);
            return;
        }

        var type = _parameterTypes.TypeOf(schema);
        var style = isJson && !type.IsText ? "AsJson = true" : StyleOf(node, type, _types);

        if (isObject && !isJson && style is not (null or Brackets))
        {
            _types.Notes.Add(node, "an object cannot be sent in this style, so each of its members is a parameter of its own.");
        }

        string[] reserved = node.IsTrue("allowReserved") ? ["AllowReserved"] : [];
        Add(node, ParameterPlace.Query, isJson ? type : ParameterTypes.AsSequence(type), own => [.. QueryAttributes(name, own, type, style), .. reserved]);
    }

    /// <summary>A name in [Query] goes before the keys of an object, where one in [AliasAs] does not.</summary>
    private static string[] QueryAttributes(string wireName, string name, ApiType type, string? style)
    {
        var isDeep = style == Brackets;
        var spreads = !isDeep && !type.IsText && type is not ListType && style?.StartsWith("AsJson", StringComparison.Ordinal) != true;
        var key = !spreads && (isDeep || wireName != name) ? Literals.Of(wireName) : null;
        var query = Literals.Attribute("Query", key, style);

        return spreads && wireName != name && type.Declared is not ModelDeclaration && type is not MapType ? [query, $"AliasAs({Literals.Of(wireName)})"] : [query];
    }

    private void Add(Node node, ParameterPlace place, ApiType type, Func<string, string[]> attributes)
    {
        var wireName = node.TextOf("name")!;
        var isRequired = node.IsTrue("required") && !wireName.Equals("authorization", StringComparison.OrdinalIgnoreCase);
        var stem = Words.Camel(place == ParameterPlace.Header && wireName is ['x' or 'X', '-', _, ..] ? wireName[2..] : wireName, "Value");
        var name = Names.Take(stem, $"{stem}{place}");

        _parameters.Add(new Parameter(place, wireName, type.OrNull(!isRequired), isRequired)
        {
            Name = name,
            Attributes = attributes(name),
            Remarks = _parameterTypes.RemarksOf(node),
            Schema = ParameterTypes.SchemaOf(node),
        });
    }
}
