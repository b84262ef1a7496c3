using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Plait.Protocol;

namespace Plait.Generator;

/// <summary>Compiles one method's route, and binds its placeholders to parameters and their properties.</summary>
internal sealed class RouteReader(IMethodSymbol method, Findings findings)
{
    private static readonly Regex AbsoluteUrl = new("^[A-Za-z][A-Za-z0-9+.-]*://", RegexOptions.CultureInvariant);
    private static readonly Regex DotSegment = new(@"(?<=^|/)(\.|%2[Ee]){1,2}(?=/|\?|$)", RegexOptions.CultureInvariant);
    private static readonly Regex StartOfQuery = new(@"\{?\?|\{&", RegexOptions.CultureInvariant);
    private static readonly Regex Placeholder = new(@"\{[^}]*\}", RegexOptions.CultureInvariant);

    /// <summary>One placeholder can hold both host and port, unless its name says that it is only the host.</summary>
    private static readonly Regex WholeAuthority = new(@"^\{(?![^}]*host(name)?\})[^}]*\}$", RegexOptions.CultureInvariant | RegexOptions.IgnoreCase);

    private readonly List<TargetPart> _parts = [];
    private bool _hasOptionalQuery;

    public IReadOnlyList<TargetPart> Parts => _parts;

    /// <summary>The parameters and properties that placeholders took, by display name.</summary>
    public HashSet<string> Taken { get; } = [];

    public string Label { get; private set; } = "";

    public void ReadRoute(SourceString? prefix, SourceString route)
    {
        var prefixText = prefix?.Value.TrimEnd('/') ?? "";

        if (prefix is { } source && StartOfQuery.Match(prefixText) is { Success: true } query)
        {
            findings.Reject(Rules.InvalidRoute, source.LocationOf(query.Index, query.Length), "prefix has a query; put that in the base address");
        }

        if (prefixText.Length > 0)
        {
            ReadTemplate(route.Value.Length > 0 ? prefix!.Value with { Value = prefixText } : prefix!.Value);
        }

        var needsSlash = prefixText.Length > 0 && route.Value is not ([] or ['/' or '?', ..] or ['{', '/' or '?' or '&' or '.' or ';', ..]);

        if (needsSlash)
        {
            Add(route.Value.StartsWith("{+", StringComparison.Ordinal) ? new EndOfPrefix() : new LiteralPart("/"));
        }

        ReadTemplate(route);
        Label = PathOf(prefixText + (needsSlash ? "/" : "") + route.Value);
        Label = Label.Length > 0 ? Label : "/";
    }

    // RFC 9113 §8.5
    public void ReadAuthority(SourceString authority)
    {
        Label = authority.Value;

        // Any digit stands in for a placeholder, whether that is a host or a port.
        var sample = Placeholder.Replace(authority.Value.Trim(), "1");
        var problem = AuthorityRules.Check(Encoding.UTF8.GetBytes(sample), requiresPort: !WholeAuthority.IsMatch(authority.Value));

        if (problem == AuthorityProblem.Missing)
        {
            findings.Reject(Rules.ConnectWithoutAuthority, authority.Location);
        }
        else if (problem != AuthorityProblem.None)
        {
            findings.Reject(Rules.InvalidConnectAuthority, authority.Location, AuthorityRules.Describe(problem));
        }

        foreach (var token in Parse(authority, isQuiet: problem != AuthorityProblem.None))
        {
            if (token is TemplateLiteral literal)
            {
                Add(new LiteralPart(literal.Encoded));
            }
            else if (token is TemplateExpression { Operator: UriTemplate.NoOperator or '+', Variables: [var variable] })
            {
                Add(new AuthorityPart(Bind(authority, variable)?.Value.Argument ?? ""));
            }
            else if (problem == AuthorityProblem.None)
            {
                findings.Reject(Rules.InvalidConnectAuthority, authority.Location, "has a placeholder that expands a path or query");
            }
        }
    }

    private static string PathOf(string template) =>
        StartOfQuery.Match(template) is { Success: true } query ? template.Substring(0, query.Index) : template;

    private List<TemplateToken> Parse(SourceString template, bool isQuiet = false)
    {
        if (UriTemplate.Parse(template.Value, out var tokens) is not { } error)
        {
            return tokens;
        }

        if (!isQuiet)
        {
            findings.Reject(Rules.InvalidRoute, template.LocationOf(error.Start, error.Length), error.Problem);
        }

        // With no telling which parameters the route meant, none is held against the method.
        Taken.UnionWith(method.Parameters.Select(parameter => parameter.Name));
        return [];
    }

    private void ReadTemplate(SourceString template)
    {
        if (AbsoluteUrl.Match(template.Value) is { Success: true } scheme)
        {
            const string Problem = "is a whole URL; give the client a base address, or the method a [Url] parameter";
            findings.Reject(Rules.InvalidRoute, template.LocationOf(0, scheme.Length), Problem);
        }

        if (DotSegment.Match(PathOf(template.Value)) is { Success: true } dots)
        {
            const string Problem = "has a dot segment, which servers resolve in different ways; write the path that it stands for";
            findings.Reject(Rules.InvalidRoute, template.LocationOf(dots.Index, dots.Length), Problem);
        }

        foreach (var token in Parse(template))
        {
            Add(token is TemplateExpression expression ? Bind(template, expression) : new LiteralPart(((TemplateLiteral)token).Encoded));
        }
    }

    private void Add(TargetPart part)
    {
        if (part is LiteralPart literal && _parts.LastOrDefault() is LiteralPart previous)
        {
            _parts[_parts.Count - 1] = new LiteralPart(previous.Text + literal.Text);
        }
        else
        {
            _parts.Add(part);
        }
    }

    private ExpressionPart Bind(SourceString template, TemplateExpression expression)
    {
        // In "{?a}{&b}" with no a, it falls to b to begin the query.
        var @operator = expression.Operator == '&' && _hasOptionalQuery ? '?' : expression.Operator;
        _hasOptionalQuery |= @operator == '?';

        var variables = expression.Variables.Select(variable => Bind(template, variable)).OfType<VariableModel>();
        return new ExpressionPart(@operator, variables.ToEquatableArray());
    }

    private VariableModel? Bind(SourceString template, TemplateVariable variable)
    {
        var location = template.LocationOf(variable.Start, variable.Name.Length);

        if (Resolve(variable.Name) is not { } path)
        {
            findings.Reject(Rules.UnboundPlaceholder, location, method.Name, variable.Name, Advise(variable.Name));
            return null;
        }

        Taken.Add(path.DisplayName);
        var shape = path.Type.GetShape();

        if (shape is not (Shape.Text or Shape.TextList or Shape.Entries) && !(shape == Shape.Object && path.Type.OverridesToString()))
        {
            // Another generator may yet give the type a text form, which the analyzer sees and this generator does not.
            var remedy = $"implement IFormattable, or name a property, as in {{{variable.Name}.{path.Members.FirstOrDefault()?.Symbol.Name ?? "Id"}}}";
            findings.Flag(Rules.NoTextForm, location, path.DisplayName, "a route", path.Type.ToShortName(), remedy);
        }

        if (variable.MaxLength > 0 && shape is Shape.TextList or Shape.Entries)
        {
            findings.Reject(Rules.InvalidRoute, location, $"shortens '{variable.Name}', which is a list or dictionary; remove the ':{variable.MaxLength}'");
        }

        var value = path.ToValue(variable.Name, shape == Shape.Entries ? ValueKind.Entries : ValueKind.Plain);
        return new VariableModel(value, variable.Explode, variable.MaxLength);
    }

    private ArgumentPath? Resolve(string name)
    {
        // A name may have dots of its own, or be a path to a property.
        if (Find(Candidates(), name) is { } whole)
        {
            return whole;
        }

        var steps = name.Split('.');
        return steps.Skip(1).Aggregate(Find(Candidates(), steps[0]), (path, step) => path is null ? null : Find(path.Members, step));
    }

    private IEnumerable<ArgumentPath> Candidates() =>
        method.Parameters.Where(parameter => !ParameterRoles.IsControl(parameter)).Select(parameter => new ArgumentPath(parameter));

    private static ArgumentPath? Find(IEnumerable<ArgumentPath> paths, string name)
    {
        var candidates = paths.ToList();

        return Match(path => path.Alias, StringComparison.Ordinal)
            ?? Match(path => path.Symbol.Name, StringComparison.Ordinal)
            ?? Match(path => path.Alias, StringComparison.OrdinalIgnoreCase)
            ?? Match(path => path.Symbol.Name, StringComparison.OrdinalIgnoreCase)
            ?? Match(path => path.QueryName, StringComparison.Ordinal);

        ArgumentPath? Match(Func<ArgumentPath, string?> nameOf, StringComparison comparison) =>
            candidates.Find(path => string.Equals(nameOf(path), name, comparison));
    }

    private string Advise(string name)
    {
        var names = Candidates()
            .SelectMany(path => path.Type.GetShape() == Shape.Object ? path.Members.Select(member => member.DisplayName) : [path.Alias ?? path.Symbol.Name])
            .Where(candidate => !Taken.Contains(candidate));

        return Spelling.Nearest(name, names) is { } nearest ? $"did you mean '{nearest}'?" : "add a parameter of that name";
    }
}
