using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Plait.Protocol;

namespace Plait.Declarations;

/// <summary>Compiles one method's route, or the authority of its CONNECT.</summary>
internal sealed class RouteReader(IMethodSymbol method, Findings findings)
{
    private static readonly Regex AbsoluteUrl = new("^[A-Za-z][A-Za-z0-9+.-]*://", RegexOptions.CultureInvariant);
    private static readonly Regex DotSegment = new(@"(?<=^|/)(\.|%2[Ee]){1,2}(?=/|$)", RegexOptions.CultureInvariant);
    private static readonly Regex StartOfQuery = new(@"\{?\?|\{&", RegexOptions.CultureInvariant);
    private static readonly Regex LiteralKey = new(@"(?<=[?&])(?<!\{.)[^=&{}]+(?==)", RegexOptions.CultureInvariant);
    private static readonly Regex Placeholder = new(@"\{[^}]*\}", RegexOptions.CultureInvariant);

    /// <summary>One placeholder can hold both host and port, unless its name says that it is only the host.</summary>
    private static readonly Regex WholeAuthority = new(@"^\{(?![^}]*host(name)?\})[^}]*\}$", RegexOptions.CultureInvariant | RegexOptions.IgnoreCase);

    private readonly PlaceholderBinder _binder = new(method, findings);
    private readonly List<TargetPart> _parts = [];
    private bool _hasOptionalQuery;

    public IReadOnlyList<TargetPart> Parts => _parts;

    public HashSet<string> Taken => _binder.Taken;

    public QueryKeys QueryKeys { get; } = new(findings);

    public string Label { get; private set; } = "";

    public bool IsAuthority { get; private set; }

    public void ReadRoute(SourceString? prefix, SourceString route)
    {
        var prefixText = prefix?.Value.TrimEnd('/') ?? "";

        if (prefix is { } source && StartOfQuery.Match(prefixText) is { Success: true } query)
        {
            findings.Reject(RouteRules.InvalidRoute, source.PlaceOf(query.Index, query.Length), "prefix has a query; put that in the base address");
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

        foreach (var template in new[] { prefix, route }.OfType<SourceString>())
        {
            _binder.CheckColonNames(template);
        }

        Label = PathOf(prefixText + (needsSlash ? "/" : "") + route.Value) is { Length: > 0 } path ? path : "/";
    }

    // RFC 9113 §8.5
    public void ReadAuthority(SourceString authority)
    {
        Label = authority.Value;
        IsAuthority = true;

        // Any digit stands in for a placeholder, whether that is a host or a port.
        var sample = Placeholder.Replace(authority.Value.Trim(), "1");
        var problem = AuthorityRules.Check(Encoding.UTF8.GetBytes(sample), requiresPort: !WholeAuthority.IsMatch(authority.Value));

        if (problem != AuthorityProblem.None)
        {
            var rule = problem == AuthorityProblem.Missing ? ConnectRules.ConnectWithoutAuthority : ConnectRules.InvalidConnectAuthority;
            findings.Reject(rule, authority.Location, AuthorityRules.Describe(problem));
            _binder.TakeAll();
            return;
        }

        foreach (var token in Parse(authority))
        {
            if (token is TemplateLiteral literal)
            {
                Add(new LiteralPart(literal.Encoded));
            }
            else if (token is TemplateExpression { Operator: UriTemplate.NoOperator or '+', Variables: [var variable] })
            {
                Add(new AuthorityPart(_binder.Bind(authority, variable, isWholeSegment: false)?.Value.Argument ?? ""));
            }
            else
            {
                findings.Reject(ConnectRules.InvalidConnectAuthority, authority.Location, "has a placeholder that expands a path or query");
                _binder.TakeAll();
            }
        }
    }

    private static string PathOf(string template) =>
        StartOfQuery.Match(template) is { Success: true } query ? template.Substring(0, query.Index) : template;

    private List<TemplateToken> Parse(SourceString source)
    {
        var template = new UriTemplate(source, findings);

        if (!template.IsValid)
        {
            _binder.TakeAll();
        }

        return template.Tokens;
    }

    private void ReadTemplate(SourceString template)
    {
        if (AbsoluteUrl.Match(template.Value) is { Success: true } scheme)
        {
            const string Problem = "route is a whole URL; give the client a base address, or the method a [Url] parameter";
            findings.Reject(RouteRules.InvalidRoute, template.PlaceOf(0, scheme.Length), Problem);
        }

        var path = PathOf(template.Value);

        if (DotSegment.Match(path) is { Success: true } dots)
        {
            const string Problem = "route has a dot segment, which servers resolve in different ways; write the path that it stands for";
            findings.Reject(RouteRules.InvalidRoute, template.PlaceOf(dots.Index, dots.Length), Problem);
        }

        foreach (Match key in LiteralKey.Matches(template.Value, path.Length))
        {
            QueryKeys.AddLiteral(key.Value);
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
        var variables = new List<VariableModel>();

        foreach (var variable in expression.Variables)
        {
            if (_binder.Bind(template, variable, expression.IsWholeSegment) is not { } bound)
            {
                continue;
            }

            variables.Add(bound);

            if (@operator is '?' or '&')
            {
                QueryKeys.Add(bound.Value, template.PlaceOf(variable.Start, variable.Name.Length));
            }
        }

        return new ExpressionPart(@operator, variables.ToEquatableArray());
    }
}
