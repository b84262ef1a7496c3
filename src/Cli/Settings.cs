namespace Plait.Cli;

/// <summary>What a user's settings file says. docs/openapi.md has its format.</summary>
internal sealed class Settings
{
    public const string FileName = "plait.json";

    private const string Version = "1";

    private static readonly string[] Keys = ["version", "name", "tags", "paths", "types", "operations"];
    private static readonly string[] OperationKeys = ["name", "response", "paging"];
    private static readonly string[] PagingKeys = ["items", "token", "next", "nextFromItem", "nextHeader", "hasMore", "total", "totalHeader", "counts", "firstPage"];

    private readonly Node? _root;

    /// <exception cref="ImportException">The file has a fault.</exception>
    public Settings(Node? root)
    {
        _root = root;

        if (root is null)
        {
            return;
        }

        if (root["version"] is { Text: not Version } version)
        {
            throw ImportException.At(version, $"this tool reads version {Version} of the settings. Update the tool.");
        }

        CheckKeys(root, Keys);
        CheckKind(root["tags"], NodeKind.List);
        CheckKind(root["paths"], NodeKind.List);
        CheckKind(root["types"], NodeKind.Map);
        CheckKind(root["operations"], NodeKind.Map);
        CheckName(root["name"]);
        root.MembersOf("types").ToList().ForEach(CheckName);
        root.MembersOf("operations").ToList().ForEach(CheckOperation);
    }

    public string? Name => _root?.TextOf("name");

    public bool PicksOperations => (_root?["tags"] ?? _root?["paths"]) is not null;

    public Dictionary<string, string> TypeNames => (_root?.MembersOf("types") ?? []).ToDictionary(entry => entry.Key, entry => entry.Text);

    public bool Includes(Operation operation) => !PicksOperations || Picks.Any(pick => Matches(pick, operation));

    public string? NameOf(Operation operation) => For(operation)?.TextOf("name");

    public bool GivesResponse(Operation operation) => For(operation)?.IsTrue("response") == true;

    /// <summary>Null leaves it to the guess, and <c>false</c> turns it off.</summary>
    public Node? PagingOf(Operation operation) => For(operation)?["paging"];

    public static PagingPlan PlanOf(Node paging) => new()
    {
        Items = paging.TextOf("items"),
        Token = paging.TextOf("token"),
        Next = paging.TextOf("next"),
        NextFromItem = paging.TextOf("nextFromItem"),
        NextHeader = paging.TextOf("nextHeader"),
        HasMore = paging.TextOf("hasMore"),
        Total = paging.TextOf("total"),
        TotalHeader = paging.TextOf("totalHeader"),
        Counts = paging.TextOf("counts"),
        FirstPage = paging.TextOf("firstPage") == "0" ? 0 : null,
    };

    /// <summary>A setting that applies to nothing is a slip, or has outlived its operation.</summary>
    public void CheckAgainst(List<Operation> operations, IReadOnlySet<string> renamedTypes)
    {
        var unused = Picks.FirstOrDefault(pick => !operations.Exists(operation => Matches(pick, operation)))
            ?? _root?.MembersOf("operations").FirstOrDefault(entry => !operations.Exists(operation => For(operation) == entry))
            ?? _root?.MembersOf("types").FirstOrDefault(entry => !renamedTypes.Contains(entry.Key));

        if (unused is not null)
        {
            throw ImportException.At(unused, $"'{(unused.Parent!.IsMap ? unused.Key : unused.Text)}' matches nothing that is imported.");
        }
    }

    private IEnumerable<Node> Picks => _root?.ItemsOf("tags").Concat(_root.ItemsOf("paths")) ?? [];

    private static bool Matches(Node pick, Operation operation) => pick.Parent!.Key == "tags"
        ? operation.Tags.Contains(pick.Text, StringComparer.OrdinalIgnoreCase)
        : $"{operation.Path}/".StartsWith($"{pick.Text.TrimEnd('/')}/", StringComparison.Ordinal);

    private static void CheckOperation(Node operation)
    {
        CheckKeys(operation, OperationKeys);
        CheckName(operation["name"]);
        CheckKind(operation["response"], NodeKind.Boolean);

        if (operation["paging"] is { Text: not "false" } paging)
        {
            CheckKeys(paging, PagingKeys);
        }
    }

    private static void CheckKind(Node? node, NodeKind kind)
    {
        if (node is not null && node.Kind != kind)
        {
            throw ImportException.At(node, $"this must be {kind switch { NodeKind.Map => "an object", NodeKind.List => "an array", _ => "true or false" }}.");
        }
    }

    private static void CheckKeys(Node node, string[] keys)
    {
        CheckKind(node, NodeKind.Map);

        if (node.Members.FirstOrDefault(member => !keys.Contains(member.Key)) is { } unknown)
        {
            throw ImportException.At(unknown, $"there is no such setting. These are: {string.Join(", ", keys)}.");
        }
    }

    private static void CheckName(Node? name)
    {
        if (name is not null && !(Words.IsIdentifier(name.Text) && char.IsUpper(name.Text[0])))
        {
            throw ImportException.At(name, "a name is letters and digits, and starts with a capital.");
        }
    }

    private Node? For(Operation operation) => _root?["operations"] is { } all ? all[operation.Label] ?? all[operation.Id ?? operation.Label] : null;
}
