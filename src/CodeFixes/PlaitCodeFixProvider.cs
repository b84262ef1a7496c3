using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Plait.Declarations;

namespace Plait.CodeFixes;

/// <summary>Offers the remedy that a diagnostic carries, one at a time or all at once.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(PlaitCodeFixProvider))]
[Shared]
public sealed class PlaitCodeFixProvider : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
    [
        "PLT003", "PLT004", "PLT005", "PLT006", "PLT007", "PLT011", "PLT012", "PLT013", "PLT014", "PLT015",
        "PLT020", "PLT021", "PLT023", "PLT024", "PLT027", "PLT028", "PLT030", "PLT031", "PLT034", "PLT038", "PLT040",
        "PLT042", "PLT043", "PLT050", "PLT053", "PLT080", RefitMove.DiagnosticId,
    ];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new AllAtOnce();

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);

        foreach (var diagnostic in context.Diagnostics)
        {
            if (diagnostic.Id == RefitMove.DiagnosticId)
            {
                context.RegisterCodeFix(CreateAction("Move from Refit to Plait", context.Document.Project.Solution, [diagnostic]), diagnostic);
            }
            else if (Fix.From(diagnostic.Properties) is { } fix && root is not null && FixBatch.CanApply(fix, root, diagnostic.Location))
            {
                context.RegisterCodeFix(CreateAction(fix.Title, context.Document.Project.Solution, [diagnostic]), diagnostic);
            }
        }
    }

    private static CodeAction CreateAction(string title, Solution solution, IReadOnlyList<Diagnostic> diagnostics) =>
        CodeAction.Create(
            title,
            cancellation => diagnostics[0].Id == RefitMove.DiagnosticId
                ? RefitMove.ApplyAsync(solution, diagnostics, cancellation)
                : new FixBatch(solution).ApplyAsync(diagnostics, cancellation),
            equivalenceKey: diagnostics[0].Id);

    /// <summary>The batch fixer would drop edits that touch one literal or one context, which is where these cluster.</summary>
    private sealed class AllAtOnce : FixAllProvider
    {
        public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
        {
            var diagnostics = new List<Diagnostic>();

            if (context is { Scope: FixAllScope.Document, Document: { } document })
            {
                diagnostics.AddRange(await context.GetDocumentDiagnosticsAsync(document).ConfigureAwait(false));
            }
            else
            {
                foreach (var project in context.Scope == FixAllScope.Solution ? context.Solution.Projects : [context.Project])
                {
                    diagnostics.AddRange(await context.GetAllDiagnosticsAsync(project).ConfigureAwait(false));
                }
            }

            return diagnostics.Count == 0 ? null : CreateAction($"Fix every {diagnostics[0].Id}", context.Solution, diagnostics);
        }
    }
}
