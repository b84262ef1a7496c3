namespace Plait.Cli;

/// <summary>Reads a response of server-sent events or JSON Lines.</summary>
internal sealed class StreamResultReader(TypeCatalog types)
{
    private const string Done = "[DONE]";

    private static readonly string[] EventFields = ["data", "event", "id", "retry", "comment"];
    private static readonly string[] SseItemMembers = ["data", "eventType", "eventId", "reconnectionInterval"];

    private SchemaReader Schemas => types.Schemas;

    public Result Read(Content content, Operation operation)
    {
        // Its schema has a member "error", which is no item but the failure of the call.
        if (content.IsGrpcStream)
        {
            return new Result(ResultKind.Stream, LineType(content)) { Accept = MediaTypes.Json };
        }

        var result = MediaTypes.IsLines(content.Type) ? new Result(ResultKind.Stream, LineType(content)) : ReadEvents(content, operation);
        var item = result.Type is WrappedType wrapped ? wrapped.Argument : result.Type!;

        foreach (var type in (item.Declared as UnionDeclaration)?.Branches.Select(branch => branch.Type) ?? [item])
        {
            (type.Declared as ModelDeclaration)?.IsStreamItem = true;
        }

        return result with { Accept = new[] { content.Type, MediaTypes.Essence(content.Type), "*/*" }.First(HeaderNames.IsValue) };
    }

    private ApiType LineType(Content content)
    {
        // Kubernetes gives the schema of the list, and sends events about its items.
        var watchEvent = MediaTypes.IsWatch(content.Type)
            ? Schemas.Document.Schemas.FirstOrDefault(schema => schema.Key.EndsWith(".WatchEvent", StringComparison.Ordinal))
            : null;

        if ((watchEvent ?? ItemSchemaOf(content)) is not { } schema || Schemas.JsonTypesOf(Schemas.CoreOf(schema)) is ["string"])
        {
            return types.Untyped(content.Node, "the stream does not say what a line is");
        }

        return types.TypeOf(schema).NotNull;
    }

    /// <summary>Before <c>itemSchema</c>, a stream's schema was that of an item, or an array of them.</summary>
    private Node? ItemSchemaOf(Content content) =>
        content.Node["itemSchema"] ?? (content.Schema is { } schema && Schemas.CoreOf(schema)["items"] is { IsMap: true } item ? item : content.Schema);

    private Result ReadEvents(Content content, Operation operation)
    {
        var schema = ItemSchemaOf(content);
        var shapes = schema is null ? [] : Envelopes(Schemas.CoreOf(schema), [], []).ToList();

        if (shapes.Count == 0 || !shapes.TrueForAll(IsEnvelope))
        {
            var isTyped = schema is not null && SchemaReader.IsTyped(Schemas.CoreOf(schema)) && !types.Producer.IsEmitter(Schemas.CoreOf(schema));
            return Events(isTyped ? PayloadType(schema!) : ScalarType.String, content, operation);
        }

        var error = shapes.Find(shape => NameOf(shape) == "error");
        var payloads = shapes.Where(shape => shape != error).Select(DataOf).Where(data => Schemas.ConstantOf(data)?.Text != Done).ToList();

        // Where some events have plain text, only a string holds them all.
        var hasText = payloads.Count == 0 || payloads.Exists(data => Schemas.JsonTypesOf(Schemas.CoreOf(data)) is ["string"]);
        var type = hasText ? ScalarType.String : PayloadType(types.Objects.Combine("anyOf", payloads));

        if (!shapes.Exists(shape => shape.ContainsKey("event") || shape.ContainsKey("eventType")))
        {
            return Events(type, content, operation);
        }

        // An SseItem would deliver an error as any other event.
        return Events(type, content, operation) with
        {
            Type = new WrappedType("SseItem", type),
            ErrorEvent = error is null ? ScalarType.Json : types.TypeOf(DataOf(error)).NotNull,
        };
    }

    /// <summary>Whether it describes a whole event, by the standard's names or by those of .NET's SseItem.</summary>
    private static bool IsEnvelope(Dictionary<string, Node> shape) =>
        (shape.ContainsKey("data") && shape.Keys.All(EventFields.Contains)) || shape.Keys.ToHashSet().SetEquals(SseItemMembers);

    /// <summary>Many servers end with a marker that no schema has. It is never JSON, so to allow it harms none of the others.</summary>
    private static Result Events(ApiType type, Content content, Operation operation)
    {
        var marker = content.Node.TextOf("x-speakeasy-sse-sentinel");
        var allowsDone = marker is null && operation.Verb != "GET" && !type.Is(ScalarType.String);

        var attribute = Literals.Attribute(
            "EventStream",
            marker is not null || allowsDone ? $"EndMarker = {Literals.Of(marker ?? Done)}" : null,
            allowsDone ? "IsEndMarkerOptional = true" : null);

        return new Result(ResultKind.Stream, type) { Attributes = [attribute] };
    }

    private ApiType PayloadType(Node schema) => types.TypeOf(schema).NotNull is { IsText: false } type ? type : ScalarType.String;

    /// <summary>The properties of each alternative, over those of the choices around it.</summary>
    private IEnumerable<Dictionary<string, Node>> Envelopes(Node core, Dictionary<string, Node> outer, HashSet<Node> seen)
    {
        var properties = types.Objects.CommonOf(core).Properties.UnionBy(outer, property => property.Key).ToDictionary();

        return Schemas.Alternatives(core) is [_, ..] alternatives && seen.Add(core)
            ? alternatives.SelectMany(alternative => Envelopes(Schemas.CoreOf(alternative), properties, seen))
            : [properties];
    }

    private string? NameOf(Dictionary<string, Node> envelope) => envelope.TryGetValue("event", out var name) ? Schemas.ConstantOf(name)?.Text : null;

    private Node DataOf(Dictionary<string, Node> envelope) => Schemas.CoreOf(envelope["data"])["contentSchema"] ?? envelope["data"];
}
