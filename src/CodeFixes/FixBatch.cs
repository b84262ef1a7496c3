using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Editing;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;
using Microsoft.CodeAnalysis.Text;
using Plait.Declarations;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Plait.CodeFixes;

/// <summary>Applies the fixes of any number of diagnostics to a solution.</summary>
internal sealed class FixBatch(Solution solution)
{
    private readonly SolutionEditor _editor = new(solution);
    private readonly HashSet<(Location, string)> _applied = [];

    public static bool CanApply(Fix fix, SyntaxNode root, Location location) =>
        fix.Kind != FixKind.ReplaceText || Find(root, location) is LiteralExpressionSyntax;

    public async Task<Solution> ApplyAsync(IReadOnlyList<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        var fixes = diagnostics
            .Select(diagnostic => (Fix: Fix.From(diagnostic.Properties), Location: diagnostic.AdditionalLocations is [var other, ..] ? other : diagnostic.Location))
            .Where(entry => entry.Fix is not null && _applied.Add((entry.Location, entry.Fix.Text)));

        foreach (var inDocument in fixes.GroupBy(entry => solution.GetDocumentId(entry.Location.SourceTree)).Where(group => group.Key is not null))
        {
            var editor = await _editor.GetDocumentEditorAsync(inDocument.Key, cancellation).ConfigureAwait(false);
            var removals = new List<SyntaxNode>();

            // From the back, so that an edit inside a literal does not move the ones still to come.
            foreach (var (fix, location) in inDocument.OrderByDescending(entry => entry.Location.SourceSpan.Start))
            {
                if (fix!.Kind == FixKind.Remove)
                {
                    removals.Add(Find(editor.OriginalRoot, location));
                }
                else if (CanApply(fix, editor.OriginalRoot, location))
                {
                    Apply(fix, editor, Find(editor.OriginalRoot, location), location.SourceSpan);
                }
            }

            Remove(editor, removals);
        }

        return _editor.GetChangedSolution();
    }

    private static SyntaxNode Find(SyntaxNode root, Location location) => root.FindNode(location.SourceSpan, getInnermostNodeForTie: true);

    private static void Apply(Fix fix, DocumentEditor editor, SyntaxNode node, TextSpan span)
    {
        switch (fix.Kind)
        {
            case FixKind.ReplaceText:
                var inside = span == node.Span ? default(TextSpan?) : new TextSpan(span.Start - node.SpanStart, span.Length);
                editor.ReplaceNode(node, (current, _) => current.CopyAnnotationsTo(Rewrite(current, inside, fix.Text).WithTriviaFrom(current)));
                break;

            case FixKind.ReplaceType:
                editor.ReplaceNode(node, Shortened(ParseTypeName(fix.Text)).WithTriviaFrom(node));
                break;

            case FixKind.AddApiClient:
                editor.AddAttribute(node, Attribute(Shortened(ParseName("global::Plait.ApiClient"))));
                break;

            case FixKind.AddJsonSerializable:
                var type = AttributeArgument(TypeOfExpression(Shortened(ParseTypeName(fix.Text))));
                editor.AddAttribute(node, Attribute(Shortened(ParseName("global::System.Text.Json.Serialization.JsonSerializable"))).AddArgumentListArguments(type));
                break;

            case FixKind.AddAttribute:
                AddAttribute(editor, node.AncestorsAndSelf().First(outer => outer is ParameterSyntax or MemberDeclarationSyntax), fix.Text);
                break;

            case FixKind.AddMember:
                var member = Shortened(ParseMemberDeclaration(fix.Text)!).WithAdditionalAnnotations(Formatter.Annotation);
                editor.ReplaceNode(node.FirstAncestorOrSelf<TypeDeclarationSyntax>()!, (type, _) => AddMember((TypeDeclarationSyntax)type, member));
                break;

            case FixKind.AddCancellationToken when node is MethodDeclarationSyntax method:
                editor.ReplaceNode(method.ParameterList, AddCancellationToken(method.ParameterList));
                break;
        }
    }

    /// <summary>A record's positional parameter stands for its property.</summary>
    private static void AddAttribute(DocumentEditor editor, SyntaxNode declaration, string attribute)
    {
        var target = declaration is ParameterSyntax { Parent.Parent: RecordDeclarationSyntax } ? "property: " : "";
        var list = ParseMemberDeclaration($"[{target}{attribute}] class C;")!.AttributeLists[0].WithAdditionalAnnotations(Simplifier.Annotation);

        editor.ReplaceNode(declaration, (current, _) => current switch
        {
            ParameterSyntax parameter => parameter.WithoutLeadingTrivia().AddAttributeLists(list).WithLeadingTrivia(current.GetLeadingTrivia()),
            _ => ((MemberDeclarationSyntax)current).WithoutLeadingTrivia().AddAttributeLists(list).WithLeadingTrivia(current.GetLeadingTrivia()),
        });
    }

    private static TypeDeclarationSyntax AddMember(TypeDeclarationSyntax type, MemberDeclarationSyntax member)
    {
        var withBody = type.SemicolonToken.IsKind(SyntaxKind.None)
            ? type
            : type.WithSemicolonToken(default).WithOpenBraceToken(Token(SyntaxKind.OpenBraceToken)).WithCloseBraceToken(Token(SyntaxKind.CloseBraceToken));

        return withBody.AddMembers(member).WithAdditionalAnnotations(Formatter.Annotation);
    }

    private static T Shortened<T>(T name)
        where T : SyntaxNode =>
        name.WithAdditionalAnnotations(Simplifier.Annotation, Simplifier.AddImportsAnnotation);

    private static ExpressionSyntax Rewrite(SyntaxNode literal, TextSpan? inside, string text) =>
        inside is { } span
            ? ParseExpression(literal.ToString().Remove(span.Start, span.Length).Insert(span.Start, text))
            : LiteralExpression(SyntaxKind.StringLiteralExpression, Literal(text));

    private static ParameterListSyntax AddCancellationToken(ParameterListSyntax list)
    {
        var parameters = list.Parameters;
        var name = parameters.Any(parameter => parameter.Identifier.ValueText == "cancellationToken") ? "token" : "cancellationToken";
        var endsInParams = parameters.Count > 0 && parameters.Last().Modifiers.Any(SyntaxKind.ParamsKeyword);

        var token = Parameter(Identifier(name))
            .WithType(Shortened(ParseTypeName("global::System.Threading.CancellationToken")))
            .WithDefault(EqualsValueClause(LiteralExpression(SyntaxKind.DefaultLiteralExpression)))
            .WithAdditionalAnnotations(Formatter.Annotation);

        return list.WithParameters(parameters.Insert(parameters.Count - (endsInParams ? 1 : 0), token));
    }

    /// <summary>An attribute that would lose all of its arguments goes as a whole.</summary>
    private static void Remove(DocumentEditor editor, List<SyntaxNode> nodes)
    {
        foreach (var group in nodes.GroupBy(node => node.FirstAncestorOrSelf<AttributeSyntax>()!))
        {
            var items = group.Select(node => node.Parent is AttributeArgumentSyntax or ExpressionElementSyntax ? node.Parent : node).ToList();
            var isWhole = items.Any(item => item is NameSyntax && item.Parent == group.Key || item == group.Key)
                || group.Key.ArgumentList!.Arguments.All(items.Contains);

            foreach (var item in isWhole ? [group.Key] : items)
            {
                editor.RemoveNode(item, SyntaxRemoveOptions.KeepNoTrivia | SyntaxRemoveOptions.AddElasticMarker);
            }
        }
    }
}
