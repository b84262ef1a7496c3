namespace Plait.Cli;

/// <summary>Reads one operation as its methods: the plain one, and those beside it for a stream or for files.</summary>
internal sealed class MethodReader(TypeCatalog types, Security security, Settings settings)
{
    private readonly BodyReader _bodies = new(types, new FormReader(types));

    public List<Method> Read(Operation operation, string name, NameScope names)
    {
        var results = new ResultReader(operation, types);
        var bodies = _bodies.Read(operation);
        var plain = results.Read();
        var content = operation.Verb == "HEAD" ? null : results.Contents.Find(content => content.IsStream);
        var stream = content is null ? null : new StreamResultReader(types).Read(content, operation);
        var errors = results.ReadErrors();
        var methods = new List<Method>();

        if (plain is not null && settings.GivesResponse(operation))
        {
            plain = plain with { Kind = ResultKind.Response };
        }

        foreach (var (index, body) in bodies.Cast<Body?>().DefaultIfEmpty().Index())
        {
            var stem = index == 0 ? name : names.Take($"{name}WithFiles");
            var toggle = stream is null ? null : StreamSwitch.Find(operation, body, types);

            methods.Add(Read(operation, stem, body, plain ?? stream!, toggle) with { Errors = errors });

            if (results.ReadDownload(plain) is { } download)
            {
                methods.Add(Read(operation, names.Take($"{stem}AsFile"), body, download, toggle) with { Errors = errors });
            }

            if (plain is not null && stream is not null)
            {
                var suffix = MediaTypes.IsWatch(content!.Type) ? "Watch" : "Stream";
                methods.Add(Read(operation, names.Take(stem + suffix), body, stream, toggle) with { Errors = errors });
            }
        }

        return methods;
    }

    /// <summary>Of the optional ones, the body is the likeliest to be given.</summary>
    private static int PositionOf(Parameter parameter) => parameter.IsRequired ? 0 : parameter.Place == ParameterPlace.Body ? 1 : 2;

    private static List<Parameter> ParametersOf(Body body, NameScope names)
    {
        var isRequired = body.IsRequired || body.IsMultipart;
        var parameter = new Parameter(ParameterPlace.Body, "", body.Type.OrNull(!isRequired), isRequired)
        {
            Name = names.Take("body", "requestBody"),
            Attributes = [body.Attribute],
            Remarks = body.Remarks,
        };

        return !body.TakesContentType ? [parameter] :
        [
            parameter,
            new Parameter(ParameterPlace.Header, "Content-Type", ScalarType.String.OrNull(), IsRequired: false)
            {
                Name = names.Take("contentType", "bodyType"),
                Attributes = ["Header(\"Content-Type\")"],
                Remarks = new Remarks("The body's media type.").And(body.ContentType is null ? null : $"The document's first is `{body.ContentType}`."),
            },
        ];
    }

    private Method Read(Operation operation, string name, Body? body, Result result, StreamSwitch? toggle)
    {
        var value = toggle?.ValueFor(result.Kind == ResultKind.Stream);
        var request = new RequestReader(operation, types);
        request.Read(security.KeysOf(operation), toggle is { IsInQuery: true } ? new Dictionary<string, string?> { [toggle.Name] = value?.Text } : []);

        var bodyParameters = body is null ? [] : ParametersOf(body, request.Names);
        var summary = operation.Node.TextOf("summary") is { } text && !string.IsNullOrWhiteSpace(text) ? text : null;
        var hasOwnAuthorization = request.Parameters.Any(parameter => parameter.WireName.Equals("Authorization", StringComparison.OrdinalIgnoreCase));
        var description = operation.Node.TextOf("description");

        string?[] headers =
        [
            body is { ContentType: { } type, TakesContentType: false } ? $"Content-Type: {type}" : null,
            security.IsAnonymous(operation) && !hasOwnAuthorization ? "Authorization" : null,
        ];

        string?[] attributes =
        [
            body is { IsMultipart: true } ? "Multipart" : null,
            toggle is { IsInQuery: false } && value is not null ? $"BodyField({Literals.Of(toggle.Name)}, {Literals.Of(value)})" : null,
        ];

        return new Method(operation.Node, name, operation.Verb, request.Route)
        {
            Remarks = new Remarks(summary ?? description, operation.Node.IsTrue("deprecated")),
            Details = summary is null || description?.Trim() == summary.Trim() ? null : description,
            Parameters = [.. request.Parameters.Concat(bodyParameters).OrderBy(PositionOf)],
            Result = result,
            Attributes = [.. attributes.OfType<string>()],
            Headers = [.. request.Headers, .. headers.OfType<string>()],
        };
    }
}
