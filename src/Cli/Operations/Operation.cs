namespace Plait.Cli;

/// <summary>The content of a request or response in one media type.</summary>
/// <param name="Type">The media type.</param>
/// <param name="Schema">Its schema, if it has one.</param>
/// <param name="Node">Where it is declared.</param>
internal sealed record Content(string Type, Node? Schema, Node Node)
{
    /// <summary>Whether it is a sequence of gRPC's messages, which its media type does not show.</summary>
    public bool IsGrpcStream { get; init; }

    public bool IsStream => IsGrpcStream || MediaTypes.IsStream(Type);
}

/// <summary>One operation, with the differences between Swagger 2.0 and OpenAPI 3 taken out.</summary>
internal sealed class Operation(Document document, string path, Node pathItem, Node node, string verb)
{
    private static readonly string[] Verbs = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

    public string Path => path;

    public Node Node => node;

    public string Verb => verb;

    public string? Id => node.TextOf("operationId") is { Length: > 0 } id ? id : null;

    /// <summary>How the settings can call it, besides by its id.</summary>
    public string Label => $"{verb} {path}";

    public IEnumerable<string> Tags => node.TextsOf("tags");

    public IReadOnlyList<Node> Servers => node.ItemsOf("servers") is [_, ..] own ? own : pathItem.ItemsOf("servers");

    /// <summary>Its own replace those of its path.</summary>
    public List<Node> Parameters => field ??=
    [
        .. pathItem.ItemsOf("parameters").Concat(node.ItemsOf("parameters"))
            .Select(document.Follow)
            .OfType<Node>()
            .GroupBy(IdentityOf)
            .Select(twins => twins.Last()),
    ];

    public Node? RequestBody => document.Follow(node["requestBody"]) ?? Parameters.Find(parameter => parameter.TextOf("in") == "body");

    public IEnumerable<(string Status, Node Response)> Responses =>
        from response in node.MembersOf("responses")
        let target = response.Key.StartsWith("x-", StringComparison.Ordinal) ? null : document.Follow(response)
        where target is not null
        select (response.Key, target);

    public List<string> Consumes => MediaTypesOf("consumes");

    public static IEnumerable<Operation> AllOf(Document document)
    {
        var paths = (document.Follow(document.Root["paths"])?.Members ?? []).Concat(document.Root.MembersOf("x-ms-paths"));

        foreach (var entry in paths.Where(entry => !entry.Key.StartsWith("x-", StringComparison.Ordinal)))
        {
            var item = document.Follow(entry) ?? entry;
            var standard = entry.Members.Concat(item.Members).DistinctBy(member => member.Key).Where(member => Verbs.Contains(member.Key.ToLowerInvariant()));

            foreach (var member in standard.Concat(item.MembersOf("additionalOperations")))
            {
                yield return new Operation(document, entry.Key, item, document.Follow(member) ?? member, member.Key.ToUpperInvariant());
            }
        }
    }

    public List<Content> ContentOfRequest() => RequestBody is { } body ? ContentOf(body, Consumes) : [];

    public List<Content> ContentOfResponse(Node response) => ContentOf(response, MediaTypesOf("produces"))
        .ConvertAll(content => content with { IsGrpcStream = Producer.IsGrpcStream(response) && MediaTypes.IsJson(content.Type) });

    private static (string?, string?) IdentityOf(Node parameter) =>
        (parameter.TextOf("in"), parameter.TextOf("in") == "header" ? parameter.TextOf("name")?.ToLowerInvariant() : parameter.TextOf("name"));

    private List<string> MediaTypesOf(string keyword) => [.. (node[keyword] is null ? document.Root : node).TextsOf(keyword).DefaultIfEmpty(MediaTypes.Json)];

    private Content ContentOf(Node entry)
    {
        var media = document.Follow(entry) ?? entry;
        return new Content(entry.Key, media["schema"], media);
    }

    private List<Content> ContentOf(Node owner, List<string> swaggerTypes) => owner["schema"] is { } schema
        ? [.. swaggerTypes.Select(type => new Content(type, schema, owner))]
        : [.. owner.MembersOf("content").Select(ContentOf)];
}
