using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Where the API is. A base path is a part of the address if the document has one, and else a prefix of the routes.</summary>
internal sealed partial class Servers
{
    private readonly NameScope _names = new([.. ReservedNames.OfObject, "Uri"]);
    private readonly string? _mainUrl;

    public Servers(Document document, IEnumerable<Operation> operations, string className)
    {
        var root = document.Root;
        _names.Reserve(className);

        if (document.IsSwagger)
        {
            var scheme = root.TextsOf("schemes").Contains("http") && !root.TextsOf("schemes").Contains("https") ? "http" : "https";
            var template = root["x-ms-parameterized-host"];
            var host = template?.TextOf("useSchemePrefix") == "false" ? null : template?.TextOf("hostTemplate") ?? root.TextOf("host");

            _mainUrl = $"{(host is [_, ..] ? $"{scheme}://{host}" : "")}/{root.TextOf("basePath")?.TrimStart('/')}";
            Add(_mainUrl, node: null);
        }
        else
        {
            var nodes = root.ItemsOf("servers") is [_, ..] listed ? listed : operations.Select(operation => operation.Servers).FirstOrDefault() ?? [];
            _mainUrl = nodes is [var first, ..] ? Fill(first) : null;
            nodes.ToList().ForEach(node => Add(node.TextOf("url") ?? "", node));
        }

        if (All.Count == 0 && _mainUrl?.Trim('/', '.') is [_, ..] path && !path.Contains('{', StringComparison.Ordinal) && !path.Contains("://", StringComparison.Ordinal))
        {
            Prefix = "/" + RouteBuilder.Escape(path.Split('?', '#')[0]);
        }
    }

    public List<Server> All { get; } = [];

    public string? Prefix { get; }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    public static partial Regex Variable();

    /// <summary>Returns null unless the operation is at another server than the rest.</summary>
    public string? OwnServerOf(Operation operation)
    {
        var urls = operation.Servers.Select(Fill).Select(Locate).ToList();
        var hasMain = urls.Exists(url => url.TrimEnd('/') == _mainUrl?.TrimEnd('/'));
        return !hasMain && urls is [var first, ..] && IsAbsolute(first) ? first : null;
    }

    private static bool IsAbsolute(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && address is { Scheme: "http" or "https", UserInfo: "" };

    private static string WithScheme(string url) => url.StartsWith("//", StringComparison.Ordinal) ? $"https:{url}" : url;

    private static string Fill(Node server) =>
        WithScheme(Variable().Replace(server.TextOf("url") ?? "", match => server["variables"]?[match.Groups[1].Value]?.TextOf("default") ?? match.Value));

    private string Locate(string url) =>
        url is ['/', ..] && _mainUrl is not null && IsAbsolute(_mainUrl) ? new Uri(_mainUrl).GetLeftPart(UriPartial.Authority) + url : url;

    private void Add(string url, Node? node)
    {
        var filled = node is null ? url : Fill(node);

        if (!IsAbsolute(Variable().Replace(filled, "1")))
        {
            return;
        }

        var parameters = new NameScope([]);
        var description = node?.TextOf("description");
        var label = Words.Identifier(node?.TextOf("name") ?? (description is { Length: <= 30 } ? description : ""), "Server");

        var variables = Variable().Matches(url).Select(match => match.Groups[1].Value).Distinct()
            .Select(name => new ServerVariable(name, parameters.Take(Words.Camel(name, "Value")), node?["variables"]?[name]?.TextOf("default")));

        var name = _names.Take(All.Count == 0 ? "Default" : label);
        All.Add(new Server(name, WithScheme(url), new Remarks(description).And($"`{url}`"), [.. variables.OrderBy(variable => variable.Default is not null)]));
    }
}
