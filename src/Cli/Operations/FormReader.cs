namespace Plait.Cli;

/// <summary>Declares the class of a form or multipart body, whose fields each have a style of their own.</summary>
internal sealed class FormReader(TypeCatalog types)
{
    private readonly ParameterTypes _parameterTypes = new(types);
    private readonly Dictionary<(Node, Node?, bool), NamedType> _known = [];

    public bool HasFiles(Node? schema) =>
        schema is not null && types.Objects.Of(types.Schemas.CoreOf(schema)).Properties.Values.Any(property => FileTypeOf(property) is not null);

    public NamedType Read(Node schema, Node? encodings, bool isMultipart)
    {
        var key = (schema, encodings is { Members.Count: > 0 } ? encodings : null, isMultipart);

        if (_known.TryGetValue(key, out var known))
        {
            return known;
        }

        var shape = types.Objects.Of(schema);
        var form = new FormDeclaration(schema) { Remarks = types.Schemas.RemarksOf(schema) };

        foreach (var (name, property) in shape.Properties)
        {
            var encoding = encodings?[name];
            var type = (isMultipart ? FileTypeOf(property) ?? OpaqueFile(property, encoding) : null) ?? FieldTypeOf(property);
            var hasStyle = (encoding?["style"] ?? encoding?["explode"]) is not null || (types.Producer.IsAspNetCore && encoding?["contentType"] is null);

            // With no style, an object goes as JSON (OpenAPI 3.1 §4.8.15.1.1).
            var isJson = !hasStyle && !type.IsText && !type.Innermost.Is(ScalarType.File) && type is not ListType { Item.IsText: true };
            var isRequired = shape.Required.Contains(name) && !types.Schemas.IsMarked(property, "readOnly");
            var media = type.Innermost.Is(ScalarType.File) ? encoding?.TextOf("contentType") : null;

            form.Members.Add(Field(name, type, property, isRequired) with
            {
                Style = isJson ? "AsJson = true" : RequestReader.StyleOf(encoding, type, types),
                Remarks = types.Schemas.RemarksOf(property).And(media is null ? null : $"Its `ContentType` should be `{media}`."),
            });
        }

        return _known[key] = Declare(form);
    }

    public NamedType ReadSwagger(Node operation, List<Node> fields)
    {
        var form = new FormDeclaration(operation);

        foreach (var field in fields)
        {
            var type = FileTypeOf(field) ?? FieldTypeOf(ParameterTypes.SchemaOf(field));
            var style = type switch
            {
                _ when type.Innermost.Is(ScalarType.File) => null,
                { IsText: true } or ListType { Item.IsText: true } => RequestReader.StyleOf(field, type, types),
                _ => "AsJson = true",
            };

            form.Members.Add(Field(field.TextOf("name")!, type, field, field.IsTrue("required")) with { Style = style, Remarks = _parameterTypes.RemarksOf(field) });
        }

        return Declare(form);
    }

    private static Member Field(string name, ApiType type, Node schema, bool isRequired) =>
        new(name, type, schema) { IsRequired = isRequired, IsDemanded = isRequired };

    /// <summary>Bytes would go as a file, where the document wants their base64.</summary>
    private ApiType FieldTypeOf(Node schema) => _parameterTypes.TypeOf(schema) is var type && type.Is(ScalarType.Bytes) ? ScalarType.String : type;

    /// <summary>In OpenAPI 3.1, a part with no type is a file, and so is one with a media type of its own.</summary>
    private ScalarType? OpaqueFile(Node property, Node? encoding)
    {
        var core = types.Schemas.CoreOf(property);
        var media = core.TextOf("contentMediaType") ?? encoding?.TextOf("contentType") ?? "";
        var hasMedia = core["contentMediaType"] is not null && core["contentEncoding"] is null && MediaTypes.Essence(media) != "text/plain";

        return (!SchemaReader.IsTyped(core) || hasMedia) && !MediaTypes.IsJson(media) ? ScalarType.File : null;
    }

    /// <summary>Where a choice is of one file or many, a list says both.</summary>
    private ApiType? FileTypeOf(Node property)
    {
        var core = types.Schemas.CoreOf(property);
        var choices = types.Schemas.Alternatives(core).Select(types.Schemas.CoreOf).Prepend(core).ToList();

        return choices.Exists(choice => choice["items"] is { } item && types.Schemas.IsBinary(item)) ? new ListType(ScalarType.File)
            : choices.Exists(types.Schemas.IsBinary) ? ScalarType.File
            : null;
    }

    /// <summary>The schema may have a model too, which what is inside it belongs to.</summary>
    private NamedType Declare(FormDeclaration form)
    {
        if (types.Schemas.NameOf(form.Schema) is null && form.Schema["responses"] is null)
        {
            return types.Declare(form);
        }

        types.Declarations.Add(form);
        return new NamedType(form);
    }
}
