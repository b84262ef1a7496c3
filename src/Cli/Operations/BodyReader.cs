namespace Plait.Cli;

/// <summary>One way to send an operation's body.</summary>
internal sealed record Body(ApiType Type, bool IsRequired, string Attribute)
{
    /// <summary>Set unless it is the one that the attribute gives.</summary>
    public string? ContentType { get; init; }

    /// <summary>Whether the caller says what the content is.</summary>
    public bool TakesContentType { get; init; }

    public bool IsMultipart => Attribute.StartsWith("FormObject", StringComparison.Ordinal);

    public Node? Schema { get; init; }

    public Remarks Remarks { get; init; } = Remarks.None;
}

/// <summary>Picks the media types in which an operation's body is sent, and gives each its type.</summary>
internal sealed class BodyReader(TypeCatalog types, FormReader forms)
{
    private const string UrlEncoded = "BodySerializationMethod.UrlEncoded";

    /// <summary>Gives at most two: the usual one, and one with files where that has none.</summary>
    public List<Body> Read(Operation operation)
    {
        if (operation.Parameters.FindAll(parameter => parameter.TextOf("in") == "formData" && parameter.TextOf("name") is not null) is [_, ..] fields)
        {
            return [ReadSwaggerForm(operation, fields)];
        }

        var contents = operation.ContentOfRequest();

        if (contents.OrderBy(Rank).FirstOrDefault() is not { } best)
        {
            return [];
        }

        var withFiles = contents.Find(content => content != best && IsMultipart(content) && forms.HasFiles(content.Schema));
        var isRequired = operation.RequestBody!.IsTrue("required");
        var remarks = new Remarks(operation.RequestBody.TextOf("description"));
        Body?[] bodies = [Read(best, contents.Count, isRequired), withFiles is null ? null : Read(withFiles, contents.Count, isRequired: true)];

        return [.. bodies.OfType<Body>().Select(body => body with { Remarks = remarks })];
    }

    private static bool IsMultipart(Content content) => MediaTypes.Essence(content.Type).StartsWith("multipart/", StringComparison.Ordinal);

    /// <summary>Of several kinds of patch, a merge patch is the one that a model can be.</summary>
    private int Rank(Content content) => MediaTypes.Essence(content.Type) switch
    {
        MediaTypes.Json => 0,
        "application/merge-patch+json" => 1,
        _ when MediaTypes.IsJson(content.Type) => MediaTypes.IsRange(content.Type) ? 3 : 2,
        MediaTypes.Form when !forms.HasFiles(content.Schema) => 4,
        _ when IsMultipart(content) => 5,
        _ => 6,
    };

    private Body ReadSwaggerForm(Operation operation, List<Node> fields)
    {
        var consumes = operation.Consumes.Select(MediaTypes.Essence).ToList();
        var isMultipart = fields.Exists(types.Schemas.IsBinary) || (consumes.Contains(MediaTypes.Multipart) && !consumes.Contains(MediaTypes.Form));
        var form = forms.ReadSwagger(operation.Node, fields);

        return new Body(form, fields.Exists(field => field.IsTrue("required")), isMultipart ? "FormObject" : $"Body({UrlEncoded})");
    }

    private Body? Read(Content content, int choices, bool isRequired)
    {
        var schema = content.Schema;
        var isBinary = schema is not null && types.Schemas.IsBinary(schema);
        var isStructured = schema is not null && types.Schemas.CoreOf(schema) is var core
            && (types.Unions.IsChoice(core) || types.Schemas.JsonTypesOf(core) is ["object" or "array"]);
        var declared = MediaTypes.IsRange(content.Type) || !HeaderNames.IsValue(content.Type) ? null : content.Type;

        var body = content.Type switch
        {
            _ when isBinary => null,
            _ when IsMultipart(content) || MediaTypes.Essence(content.Type) == MediaTypes.Form => ReadForm(content, isRequired),
            _ when MediaTypes.IsJson(content.Type) || (MediaTypes.IsRange(content.Type) && isStructured) => ReadJson(content, declared, isRequired),
            _ when MediaTypes.IsLines(content.Type) && (content.Node["itemSchema"] ?? (isStructured ? schema : null)) is { } item =>
                new Body(new WrappedType("IAsyncEnumerable", LineTypeOf(item, schema)), isRequired, "Body") { ContentType = declared },
            _ => null,
        };

        if (body is not null || (!isBinary && (IsMultipart(content) || MediaTypes.Essence(content.Type) == MediaTypes.Form)))
        {
            return body;
        }

        if (isStructured)
        {
            types.Notes.Add(content.Node, $"the body is {content.Type}, which the caller has to write.");
        }

        var isScalar = schema is not null && !isStructured && declared is not null && MediaTypes.Essence(declared) != "application/octet-stream";
        var type = !isBinary && (MediaTypes.IsText(content.Type) || isScalar) ? ScalarType.String : ScalarType.Stream;

        return new Body(type, isRequired, "Body") { ContentType = declared, TakesContentType = declared is null || choices > 1 };
    }

    /// <summary>Before <c>itemSchema</c>, the schema of a stream may be an array of its lines.</summary>
    private ApiType LineTypeOf(Node item, Node? schema) => item == schema && types.TypeOf(item) is ListType list ? list.Item : types.TypeOf(item);

    private Body ReadJson(Content content, string? declared, bool isRequired)
    {
        var type = content.Schema is null ? types.Untyped(content.Node, "the body has no schema") : types.TypeOfArgument(content.Schema);
        var attribute = type.Is(ScalarType.String) || type.Is(ScalarType.Bytes) ? "Body(BodySerializationMethod.Serialized)" : "Body";

        return new Body(type, isRequired, attribute)
        {
            ContentType = declared is null || MediaTypes.Essence(declared) == MediaTypes.Json ? null : declared,
            Schema = content.Schema,
        };
    }

    /// <summary>Returns null for a form that can have no field.</summary>
    private Body? ReadForm(Content content, bool isRequired)
    {
        var isMultipart = IsMultipart(content);
        var schema = content.Schema is null ? null : types.Schemas.CoreOf(content.Schema);
        var properties = schema is null ? [] : types.Objects.Of(schema).Properties;
        var isDeep = content.Node.MembersOf("encoding").Any(encoding => encoding.TextOf("style") == "deepObject");

        if (properties.Count == 0 && schema?.TextOf("additionalProperties") == "false")
        {
            return null;
        }

        var body = (isMultipart, properties.Count) switch
        {
            (true, 0) => new Body(new MapType(ScalarType.File), isRequired, "FormObject"),
            (false, 0) => new Body(new MapType(ScalarType.String), isRequired, $"Body({UrlEncoded})"),
            (false, _) when isDeep => new Body(types.TypeOf(schema!).NotNull, isRequired, $"Body({UrlEncoded}, Nesting = KeyNesting.Brackets)"),
            _ => new Body(forms.Read(schema!, content.Node["encoding"], isMultipart), isRequired, isMultipart ? "FormObject" : $"Body({UrlEncoded})"),
        };

        if (properties.Count == 0)
        {
            types.Notes.Add(content.Node, "the form names no fields, so it is a dictionary.");
        }

        var essence = MediaTypes.Essence(content.Type);
        var isOtherMultipart = isMultipart && essence != MediaTypes.Multipart && !MediaTypes.IsRange(essence) && HeaderNames.IsValue(essence);
        return body with { Schema = schema, ContentType = isOtherMultipart ? essence : null };
    }
}
