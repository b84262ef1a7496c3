using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Plait.Declarations;

/// <summary>A constant string, and the expression that it was written as if that is in this compilation.</summary>
internal readonly record struct SourceString(string Value, ExpressionSyntax? Syntax, Location? Fallback)
{
    public Location? Location => Syntax?.GetLocation() ?? Fallback;

    /// <summary>The place of a stretch of the value. Where that cannot be told, it is the whole expression, with no fix.</summary>
    public Place PlaceOf(int start, int length, Fix? fix = null)
    {
        if (Syntax is LiteralExpressionSyntax { Token: var token } && PositionOf(token, start) is { } from && PositionOf(token, start + length) is { } to)
        {
            return new Place(Location.Create(Syntax.SyntaxTree, TextSpan.FromBounds(from, to)), fix);
        }

        return Location;
    }

    /// <summary>Walks the literal's text, in which an escape is longer than the character that it stands for.</summary>
    private static int? PositionOf(SyntaxToken token, int index)
    {
        var text = token.Text;

        if (token.IsKind(SyntaxKind.SingleLineRawStringLiteralToken))
        {
            return token.SpanStart + ((text.Length - token.ValueText.Length) / 2) + index;
        }

        var isVerbatim = text.StartsWith("@", StringComparison.Ordinal);
        var position = isVerbatim ? 2 : 1;

        for (var passed = 0; passed < index && position + 1 < text.Length; passed++)
        {
            if (!isVerbatim && text[position] == '\\' && text[position + 1] is 'x' or 'U')
            {
                return null;
            }

            position += text[position] switch
            {
                '"' => 2,
                '\\' when !isVerbatim => text[position + 1] == 'u' ? 6 : 2,
                _ => 1,
            };
        }

        return token.IsKind(SyntaxKind.StringLiteralToken) && position < text.Length ? token.SpanStart + position : null;
    }
}
