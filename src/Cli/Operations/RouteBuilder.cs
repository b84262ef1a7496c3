using System.Text;
using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Turns a path into a URI template (RFC 6570), and gives a parameter for each of its placeholders.</summary>
internal sealed partial class RouteBuilder(Operation operation, ParameterTypes types, NameScope names, Notes notes)
{
    private readonly Dictionary<string, (string Variable, Parameter Parameter)> _placeholders = [];
    private readonly NameScope _variables = new([]);
    private readonly List<string> _query = [];
    private readonly List<string> _expansions = [];
    private string _path = "";

    public IEnumerable<Parameter> Parameters => _placeholders.Values.Select(entry => entry.Parameter);

    public string Route
    {
        get
        {
            var query = _query.Count > 0 ? $"?{string.Join('&', _query)}" : "";
            var @operator = _query.Count > 0 ? '&' : '?';
            return _path + query + (_expansions.Count > 0 ? $"{{{@operator}{string.Join(',', _expansions)}}}" : "");
        }
    }

    public static string Escape(string literal) => Unsafe().Replace(literal, match => Uri.EscapeDataString(match.Value));

    /// <summary>Some documents tell operations apart by a fragment, or put a constant query in the path.</summary>
    public void Read()
    {
        var parts = operation.Path.Split('#')[0].Split('?', 2);
        _path = Expand(parts[0] is ['/', ..] or "" ? parts[0] : $"/{parts[0]}");

        // An Azure scope brings its own first slash, and the client adds one to any other.
        _path = _path.StartsWith("/{+", StringComparison.Ordinal) ? _path[1..] : _path;
        _query.AddRange(parts is [_, var query] ? query.Split('&').Where(pair => pair.Length > 0 && !NamesQueryParameter(pair)).Select(Expand) : []);

        foreach (var unused in operation.Parameters.Where(parameter => parameter.TextOf("in") == "path" && !_placeholders.ContainsKey(parameter.TextOf("name") ?? "")))
        {
            notes.Add(unused, $"the path of {operation.Label} has no place for this parameter, so it is left out.");
        }
    }

    public bool HasQueryKey(string name) => _query.Exists(pair => Uri.UnescapeDataString(pair.Split('=')[0]) == name);

    public void AddConstant(string name, string value) => _query.Add($"{Uri.EscapeDataString(name)}={Uri.EscapeDataString(value)}");

    /// <summary>Returns false for a name that a template cannot have.</summary>
    public bool TryAddExpansion(string name)
    {
        if (!VariableName().IsMatch(name) || !_variables.IsFree(name))
        {
            return false;
        }

        _expansions.Add(_variables.Take(name));
        return true;
    }

    [GeneratedRegex(@"\{([^{}]+)\}|[^{]+|\{")]
    private static partial Regex Pieces();

    [GeneratedRegex(@"%(?![0-9A-Fa-f]{2})|[^-A-Za-z0-9._~:/@!$&'()*+,;=%?]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"\A[A-Za-z0-9_]+\z")]
    private static partial Regex VariableName();

    private bool NamesQueryParameter(string pair) =>
        pair.Contains('{', StringComparison.Ordinal)
        && operation.Parameters.Exists(parameter => parameter.TextOf("in") == "query" && parameter.TextOf("name") == pair.Split('=')[0]);

    private string Expand(string template)
    {
        var route = new StringBuilder();

        foreach (Match piece in Pieces().Matches(template))
        {
            route.Append(piece.Groups[1].Success ? Placeholder(piece.Groups[1].Value) : Escape(piece.Value));
        }

        return route.ToString();
    }

    /// <summary>Routers write a value with slashes as {+path}, {path+}, {*path} or {name=items/*}, and a constraint as {id:int}.</summary>
    private string Placeholder(string written)
    {
        var bare = written.Split(':', '=')[0].Trim('+', '*', ' ');
        var node = Find(written) ?? Find(bare);
        var name = node?.TextOf("name") ?? bare;

        if (!_placeholders.TryGetValue(name, out var entry))
        {
            _placeholders[name] = entry = Declare(name, node);
        }

        var keepsSlashes = written is ['+' or '*', ..] or [.., '+' or '*'] || (node is not null && HasSlashes(node));
        var explode = node?.IsTrue("explode") == true && entry.Parameter.Type is not (ScalarType or NamedType) ? "*" : "";

        var @operator = node?.TextOf("style") switch
        {
            "label" => ".",
            "matrix" => ";",
            _ => keepsSlashes ? "+" : "",
        };

        return $"{{{@operator}{entry.Variable}{explode}}}";
    }

    private static bool HasSlashes(Node parameter) =>
        parameter.IsTrue("x-ms-skip-url-encoding")
        || parameter.IsTrue("x-multi-segment")
        || parameter.IsTrue("allowReserved")
        || ParameterTypes.SchemaOf(parameter).TextOf("pattern")?.Contains("/[^/]+", StringComparison.Ordinal) == true;

    private Node? Find(string name) => operation.Parameters.Find(parameter => parameter.TextOf("in") == "path" && parameter.TextOf("name") == name);

    private (string, Parameter) Declare(string wireName, Node? node)
    {
        var name = names.Take(Words.Camel(wireName, "Value"));
        var variable = _variables.Take(VariableName().IsMatch(wireName) ? wireName : VariableName().IsMatch(name) ? name : "value");

        if (variable != wireName && node?.TextOf("style") == "matrix")
        {
            notes.Add(node, $"a template cannot have this name, so it is sent as '{variable}'.");
        }

        return (variable, new Parameter(ParameterPlace.Path, wireName, node is null ? ScalarType.String : types.AsText(node, allowsMap: true), IsRequired: true)
        {
            Name = name,
            Attributes = variable == name ? [] : [$"AliasAs({Literals.Of(variable)})"],
            Remarks = node is null ? Remarks.None : types.RemarksOf(node),
        });
    }
}
