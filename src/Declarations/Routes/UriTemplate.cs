using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

internal abstract record TemplateToken;

internal sealed record TemplateLiteral(string Encoded) : TemplateToken;

internal sealed record TemplateExpression(char Operator, IReadOnlyList<TemplateVariable> Variables) : TemplateToken
{
    /// <summary>Whether it is all of one path segment, which then cannot be left out.</summary>
    public bool IsWholeSegment { get; init; }
}

internal sealed record TemplateVariable(string Name, int Start, bool Explode, int MaxLength);

/// <summary>The syntax of RFC 6570 §2, less what no request target can have. It reads on after a fault.</summary>
internal sealed class UriTemplate
{
    public const char NoOperator = '\0';

    private const string NameCharacter = "(?:[A-Za-z0-9_]|%[0-9A-Fa-f]{2})";

    private static readonly Regex VariableSyntax =
        new($@"^(?<name>{NameCharacter}(?:\.?{NameCharacter})*)(?::(?<length>[1-9][0-9]{{0,3}})|(?<explode>\*))?\z", RegexOptions.CultureInvariant);

    private readonly SourceString _source;
    private readonly string _text;
    private readonly Findings _findings;
    private int _position;

    public UriTemplate(SourceString source, Findings findings)
    {
        _source = source;
        _text = source.Value;
        _findings = findings;

        while (_position < _text.Length)
        {
            if (_text[_position] == '{')
            {
                ReadExpression();
            }
            else
            {
                ReadLiteral();
            }
        }
    }

    public List<TemplateToken> Tokens { get; } = [];

    public bool IsValid { get; private set; } = true;

    private static string PercentEncode(string text) =>
        string.Concat(Encoding.UTF8.GetBytes(text).Select(octet => "%" + octet.ToString("X2", CultureInfo.InvariantCulture)));

    private void ReadLiteral()
    {
        var encoded = new StringBuilder();

        while (_position < _text.Length && _text[_position] != '{')
        {
            var character = _text.Substring(_position, char.IsSurrogatePair(_text, _position) ? 2 : 1);

            if (character == "#")
            {
                Reject(RouteRules.Fragment, _position, _text.Length - _position, replacement: "");
                _position = _text.Length;
                break;
            }

            CheckLiteral(character);
            encoded.Append(character[0] < 0x80 ? character : PercentEncode(character));
            _position += character.Length;
        }

        Tokens.Add(new TemplateLiteral(encoded.ToString()));
    }

    private void CheckLiteral(string character)
    {
        var isEscape = _position + 2 < _text.Length && Uri.IsHexDigit(_text[_position + 1]) && Uri.IsHexDigit(_text[_position + 2]);

        switch (character[0])
        {
            case '\\':
                Reject(RouteRules.Backslash, _position, 1, replacement: "/");
                break;

            case '}':
                Reject(RouteRules.InvalidRoute, _position, 1, replacement: null, "route has a '}' that closes nothing; remove it, or write it as %7D");
                break;

            case '%' when !isEscape:
            case <= ' ' or '"' or '<' or '>' or '^' or '`' or '|' or '\x7F':
                var encoded = PercentEncode(character);
                Reject(RouteRules.InvalidRoute, _position, 1, encoded, $"route has a character that a URI cannot; write it as {encoded}");
                break;

            case var half when char.IsSurrogate(half) && character.Length == 1:
                Reject(RouteRules.InvalidRoute, _position, 1, replacement: null, "route has half of a surrogate pair; remove it");
                break;
        }
    }

    private void ReadExpression()
    {
        var start = _position;
        var end = _text.IndexOfAny(['{', '}'], start + 1);

        if (end < 0 || _text[end] == '{')
        {
            _position = end < 0 ? _text.Length : end;
            Reject(RouteRules.InvalidRoute, start, _position - start, replacement: null, "route has a '{' that is not closed; close it with '}', or write it as %7B");
            return;
        }

        _position = end + 1;
        var body = _text.Substring(start + 1, end - start - 1);
        var @operator = body is ['+' or '.' or '/' or ';' or '?' or '&' or '#', ..] ? body[0] : NoOperator;

        if (ReadVariables(start + (@operator == NoOperator ? 1 : 2), end) is not { } variables)
        {
            RejectExpression(start, body);
        }
        else if (@operator == '#')
        {
            Reject(RouteRules.Fragment, start, _position - start, replacement: "");
        }
        else
        {
            var isInPath = _text.LastIndexOf('?', start) < 0;
            var isAlone = (start == 0 || _text[start - 1] == '/') && (_position == _text.Length || _text[_position] is '/' or '?' || _text.Substring(_position).StartsWith("{?", StringComparison.Ordinal));
            Tokens.Add(new TemplateExpression(@operator, variables) { IsWholeSegment = @operator is NoOperator or '+' && isInPath && isAlone && variables.Count == 1 });
        }
    }

    private List<TemplateVariable>? ReadVariables(int start, int end)
    {
        var variables = new List<TemplateVariable>();

        foreach (var specification in _text.Substring(start, end - start).Split(','))
        {
            if (VariableSyntax.Match(specification) is not { Success: true } match)
            {
                return null;
            }

            var maxLength = match.Groups["length"].Success ? int.Parse(match.Groups["length"].Value, CultureInfo.InvariantCulture) : 0;
            variables.Add(new TemplateVariable(match.Groups["name"].Value, start, match.Groups["explode"].Success, maxLength));
            start += specification.Length + 1;
        }

        return variables;
    }

    private void RejectExpression(int start, string body)
    {
        // The catch-all of Refit and ASP.NET Core.
        if (body is ['*', ..] && VariableSyntax.IsMatch(body.TrimStart('*')))
        {
            var reserved = $"{{+{body.TrimStart('*')}}}";
            Reject(RouteRules.InvalidRoute, start, _position - start, reserved, $"route has a catch-all placeholder; to keep the slashes of a value, write {reserved}");
            return;
        }

        const string Problem = "route has a malformed placeholder; write a name of letters, digits and '_', such as {id}, {+path} or {?a,b}";
        Reject(RouteRules.InvalidRoute, start, _position - start, replacement: null, Problem);
    }

    private void Reject(DiagnosticDescriptor rule, int start, int length, string? replacement, params object[] arguments)
    {
        IsValid = false;
        _findings.Reject(rule, _source.PlaceOf(start, length, replacement is null ? null : Fix.Write(replacement)), arguments);
    }
}
