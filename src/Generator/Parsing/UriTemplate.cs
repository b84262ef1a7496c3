using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Plait.Generator;

internal abstract record TemplateToken;

internal sealed record TemplateLiteral(string Encoded) : TemplateToken;

internal sealed record TemplateExpression(char Operator, IReadOnlyList<TemplateVariable> Variables) : TemplateToken;

internal sealed record TemplateVariable(string Name, int Start, bool Explode, int MaxLength);

/// <summary>What is wrong with a stretch of a template, as the end of a sentence, and its replacement if that is clear.</summary>
internal sealed record TemplateError(int Start, int Length, string Problem, string? Replacement = null);

/// <summary>The syntax of RFC 6570 §2, less what no request target can have.</summary>
internal static class UriTemplate
{
    public const char NoOperator = '\0';

    private const string NameCharacter = "(?:[A-Za-z0-9_]|%[0-9A-Fa-f]{2})";

    private static readonly Regex VariableSyntax =
        new($@"^(?<name>{NameCharacter}(?:\.?{NameCharacter})*)(?::(?<length>[1-9][0-9]{{0,3}})|(?<explode>\*))?\z", RegexOptions.CultureInvariant);

    public static TemplateError? Parse(string template, out List<TemplateToken> tokens)
    {
        tokens = [];

        for (var position = 0; position < template.Length;)
        {
            var error = template[position] == '{'
                ? ReadExpression(template, ref position, tokens)
                : ReadLiteral(template, ref position, tokens);

            if (error is not null)
            {
                return error;
            }
        }

        return null;
    }

    private static TemplateError? ReadLiteral(string template, ref int position, List<TemplateToken> tokens)
    {
        var encoded = new StringBuilder();

        while (position < template.Length && template[position] != '{')
        {
            if (CheckLiteral(template, position) is { } error)
            {
                return error;
            }

            var length = char.IsSurrogatePair(template, position) ? 2 : 1;
            var character = template.Substring(position, length);
            encoded.Append(character[0] < 0x80 ? character : PercentEncode(character));
            position += length;
        }

        tokens.Add(new TemplateLiteral(encoded.ToString()));
        return null;
    }

    private static TemplateError? CheckLiteral(string template, int position)
    {
        var character = template[position];
        var isEscape = position + 2 < template.Length && Uri.IsHexDigit(template[position + 1]) && Uri.IsHexDigit(template[position + 2]);

        return character switch
        {
            '#' => new(position, template.Length - position, "has a fragment, which is never sent; remove it, or write a literal '#' as %23", ""),
            '\\' => new(position, 1, "has a backslash; write '/', or a literal backslash as %5C", "/"),
            '}' => new(position, 1, "has a '}' that closes nothing; remove it, or write it as %7D"),
            '%' when !isEscape => MustBeEncoded(),
            <= ' ' or '"' or '<' or '>' or '^' or '`' or '|' or '\x7F' => MustBeEncoded(),
            _ when char.IsSurrogate(character) && !char.IsSurrogatePair(template, position) => new(position, 1, "has half of a surrogate pair"),
            _ => null,
        };

        TemplateError MustBeEncoded()
        {
            var encoded = PercentEncode(character.ToString());
            return new(position, 1, $"has a character that a URI cannot; write it as {encoded}", encoded);
        }
    }

    private static TemplateError? ReadExpression(string template, ref int position, List<TemplateToken> tokens)
    {
        var start = position;
        var end = template.IndexOfAny(['{', '}'], start + 1);

        if (end < 0 || template[end] == '{')
        {
            return new(start, (end < 0 ? template.Length : end) - start, "has a '{' that is not closed; close it with '}', or write it as %7B");
        }

        position = end + 1;
        var body = template.Substring(start + 1, end - start - 1);

        if (body.StartsWith("#", StringComparison.Ordinal))
        {
            return new(start, position - start, "expands a fragment, which is never sent; remove it", "");
        }

        if (body.StartsWith("*", StringComparison.Ordinal))
        {
            var reserved = $"{{+{body.TrimStart('*')}}}";
            return new(start, position - start, $"has a catch-all placeholder; to keep the slashes of a value, write {reserved}", reserved);
        }

        var @operator = body is ['+' or '.' or '/' or ';' or '?' or '&', ..] ? body[0] : NoOperator;
        var offset = start + (@operator == NoOperator ? 1 : 2);
        var variables = new List<TemplateVariable>();

        foreach (var specification in template.Substring(offset, end - offset).Split(','))
        {
            if (VariableSyntax.Match(specification) is not { Success: true } match)
            {
                return new(start, position - start, "has a malformed placeholder; write a name of letters, digits and '_', such as {id}, {+path} or {?a,b}");
            }

            var maxLength = match.Groups["length"].Success ? int.Parse(match.Groups["length"].Value, CultureInfo.InvariantCulture) : 0;
            variables.Add(new TemplateVariable(match.Groups["name"].Value, offset, match.Groups["explode"].Success, maxLength));
            offset += specification.Length + 1;
        }

        tokens.Add(new TemplateExpression(@operator, variables));
        return null;
    }

    private static string PercentEncode(string text) =>
        string.Concat(Encoding.UTF8.GetBytes(text).Select(octet => "%" + octet.ToString("X2", CultureInfo.InvariantCulture)));
}
