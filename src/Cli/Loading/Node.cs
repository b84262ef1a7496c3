using System.Text;

namespace Plait.Cli;

internal enum NodeKind
{
    Null,
    Boolean,
    Number,
    String,
    List,
    Map,
}

/// <summary>A value of a JSON or YAML file, which knows its place. What is absent or of another kind reads as nothing.</summary>
internal sealed class Node(NodeKind kind, string text, SourceFile file, int line)
{
    private OrderedDictionary<string, Node>? _members;
    private List<Node>? _items;

    public NodeKind Kind => kind;

    /// <summary>A scalar as it is written, without quotes.</summary>
    public string Text => text;

    public SourceFile File => file;

    public int Line => line;

    public Node? Parent { get; private set; }

    /// <summary>Its name or index in its parent.</summary>
    public string Key { get; private set; } = "";

    public bool IsMap => kind == NodeKind.Map;

    public IReadOnlyList<Node> Members => (IReadOnlyList<Node>?)_members?.Values ?? [];

    public IReadOnlyList<Node> Items => _items ?? [];

    public string Place => $"{file.Name}, line {line} (#{Pointer})";

    /// <summary>RFC 6901.</summary>
    private string Pointer => Parent is null ? "" : $"{Parent.Pointer}/{new StringBuilder(Key).Replace("~", "~0").Replace("/", "~1")}";

    public Node? this[string name] => _members?.GetValueOrDefault(name);

    /// <summary>Makes a schema of others, such as their <c>allOf</c>. It takes the place of another node, and they keep theirs.</summary>
    public static Node Combine(string keyword, IReadOnlyList<Node> schemas, Node place)
    {
        var combined = new Node(NodeKind.Map, "", place.File, place.Line) { Parent = place.Parent, Key = place.Key };
        combined.Set(keyword, new Node(NodeKind.List, "", place.File, place.Line) { _items = [.. schemas] });
        return combined;
    }

    /// <summary>Gives an object in the same place, with only some of the members.</summary>
    public Node Only(params string[] names) => new(NodeKind.Map, "", file, line)
    {
        Parent = Parent,
        _members = new(Members.Where(member => names.Contains(member.Key)).Select(member => KeyValuePair.Create(member.Key, member))),
    };

    public string? TextOf(string name) => this[name] is { Kind: NodeKind.String or NodeKind.Number or NodeKind.Boolean } scalar ? scalar.Text : null;

    public bool IsTrue(string name) => TextOf(name) == "true";

    public IReadOnlyList<Node> MembersOf(string name) => this[name]?.Members ?? [];

    public IReadOnlyList<Node> ItemsOf(string name) => this[name]?.Items ?? [];

    /// <summary>The texts of a list, or the one text that stands in its place.</summary>
    public IEnumerable<string> TextsOf(string name) => TextOf(name) is { } only ? [only] : ItemsOf(name).Select(item => item.Text);

    /// <summary>Of two members with one name, the last counts.</summary>
    public void Set(string name, Node member)
    {
        (member.Parent, member.Key) = (this, name);
        _members ??= [];
        _members[name] = member;
    }

    public void Add(Node item)
    {
        _items ??= [];
        (item.Parent, item.Key) = (this, $"{_items.Count}");
        _items.Add(item);
    }
}
