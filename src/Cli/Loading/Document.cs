using System.Globalization;

namespace Plait.Cli;

/// <summary>An OpenAPI document, with the files that its references lead to.</summary>
internal sealed class Document
{
    private const int LongestChain = 100;

    private readonly Dictionary<string, Node?> _files = [];
    private readonly Dictionary<Node, Node?> _targets = [];
    private readonly FileLoader _loader;
    private readonly bool _allowsRemote;

    /// <exception cref="ImportException">The file is no OpenAPI document.</exception>
    public Document(string location, FileLoader loader, bool allowsRemote)
    {
        var isUrl = Uri.TryCreate(location, UriKind.Absolute, out var url) && url.Scheme is "http" or "https";
        var file = isUrl
            ? new SourceFile(url!, NameOfRemote(url!))
            : new SourceFile(AddressOf(location), Path.GetFileName(Path.TrimEndingDirectorySeparator(location)));

        _loader = loader;
        _allowsRemote = allowsRemote;
        Root = loader.Load(file);
        _files[KeyOf(file.Address)] = Root;
        CheckVersion();
    }

    public Node Root { get; }

    public Notes Notes { get; } = new();

    public bool IsSwagger => Root["openapi"] is null;

    public IReadOnlyList<Node> Schemas => IsSwagger ? Root.MembersOf("definitions") : Follow(Root["components"]?["schemas"])?.Members ?? [];

    /// <summary>A '#' or '%' in a path must not be taken for a part of a URL.</summary>
    public static Uri AddressOf(string path)
    {
        var segments = Path.GetFullPath(path).Split(Path.DirectorySeparatorChar).Select(segment => segment is [_, ':'] ? segment : Uri.EscapeDataString(segment));
        return new Uri($"file:///{string.Join('/', segments).TrimStart('/')}");
    }

    public bool IsRootOfOtherFile(Node node) => node != Root && _files.GetValueOrDefault(KeyOf(node.File.Address)) == node;

    /// <summary>Follows references to their end. Returns null, after a note, if they have none.</summary>
    public Node? Follow(Node? node)
    {
        for (var length = 0; node?.TextOf("$ref") is not null; length++)
        {
            if (length == LongestChain)
            {
                Notes.Add(node, "the reference leads only to itself.");
                return null;
            }

            node = TargetOf(node);
        }

        return node;
    }

    /// <summary>Takes one step from a node with a <c>$ref</c>.</summary>
    public Node? TargetOf(Node reference)
    {
        if (!_targets.TryGetValue(reference, out var target))
        {
            _targets[reference] = target = Resolve(reference.TextOf("$ref")!, reference);
        }

        return target;
    }

    public Node? Resolve(string reference, Node from)
    {
        var parts = reference.Split('#', 2);
        var fragment = parts is [_, var written] ? written : "";

        if ((parts[0].Length == 0 ? _files[KeyOf(from.File.Address)] : OpenFile(parts[0], from)) is not { } root)
        {
            return null;
        }

        var target = fragment is "" or ['/', ..] ? Point(root, Uri.UnescapeDataString(fragment)) ?? Point(root, fragment) : Search(root, "$anchor", fragment);

        // A schema that was pasted in whole still points from its own root.
        for (var owner = from; target is null && parts[0].Length == 0 && fragment is ['/', _, ..] && owner is not null; owner = owner.Parent)
        {
            target = (owner["$id"] ?? owner["$defs"]) is null ? null : Point(owner, Uri.UnescapeDataString(fragment));
        }

        if (target is null)
        {
            Notes.Add(from, $"the reference '{reference}' leads nowhere.");
        }

        return target;
    }

    /// <summary>A UNC path is remote too, and a remote file has no business with this machine's.</summary>
    private static bool MayLeadTo(Uri from, Uri address) => address.IsFile ? from.IsFile && !address.IsUnc : address.Scheme is "http" or "https";

    private static string KeyOf(Uri address) => address.GetLeftPart(UriPartial.Query);

    /// <summary>Its user name and query may be secrets.</summary>
    private static string NameOfRemote(Uri url) => url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);

    private static Node? Point(Node root, string pointer) => pointer == "/" ? root : pointer.Split('/').Skip(1).Aggregate((Node?)root, (node, token) =>
        node?.Kind == NodeKind.List && int.TryParse(token, CultureInfo.InvariantCulture, out var index)
            ? node.Items.ElementAtOrDefault(index)
            : node?[token.Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal)]);

    private static Node? Search(Node node, string keyword, string value) => node.TextOf(keyword) == value
        ? node
        : node.Members.Concat(node.Items).Select(inner => Search(inner, keyword, value)).FirstOrDefault(found => found is not null);

    private Node? OpenFile(string path, Node from)
    {
        if (Root["components"]?.MembersOf("schemas").FirstOrDefault(schema => schema.TextOf("$id") == path) is { } identified)
        {
            return identified;
        }

        if (!Uri.TryCreate(from.File.Address, path, out var address) || !MayLeadTo(from.File.Address, address))
        {
            Notes.Add(from, $"the reference '{path}' is to no file that may be read.");
            return null;
        }

        if (_files.TryGetValue(KeyOf(address), out var known))
        {
            return known;
        }

        if (!address.IsFile && !_allowsRemote)
        {
            Notes.Add(from, $"{NameOfRemote(address)} is remote. To fetch it, pass --allow-remote.");
            return null;
        }

        return _files[KeyOf(address)] = Load(address, from);
    }

    private Node? Load(Uri address, Node from)
    {
        var folder = Path.GetDirectoryName(Root.File.Address.LocalPath)!;
        var name = address.IsFile ? Path.GetRelativePath(folder, address.LocalPath).Replace('\\', '/') : NameOfRemote(address);

        try
        {
            return _loader.Load(new SourceFile(address, name));
        }
        catch (ImportException error)
        {
            Notes.Add(from, error.Message);
            return null;
        }
    }

    private void CheckVersion()
    {
        var version = Root["openapi"] ?? Root["swagger"];

        if (version is null)
        {
            throw ImportException.At(Root.File, Root.Line, "this is no OpenAPI document, as it has no 'openapi' or 'swagger' field.");
        }

        if (version.Text is not ("2" or "3" or ['2' or '3', '.', ..]))
        {
            throw ImportException.At(Root.File, version.Line, "the version is not one that can be imported: Swagger 2.0, or OpenAPI 3.");
        }

        if (Root["paths"] is { Kind: not (NodeKind.Map or NodeKind.Null) } paths)
        {
            throw ImportException.At(Root.File, paths.Line, "'paths' must be an object.");
        }
    }
}
