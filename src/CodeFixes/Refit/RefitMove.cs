using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.CodeFixes;

/// <summary>Moves whole files from Refit to Plait. Each is judged as it was before any changed, while its names still bind.</summary>
internal static class RefitMove
{
    public const string DiagnosticId = "PLT070";

    public static async Task<Solution> ApplyAsync(Solution solution, IReadOnlyList<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        var changed = solution;

        foreach (var document in diagnostics.Select(diagnostic => solution.GetDocument(diagnostic.Location.SourceTree)).OfType<Document>().Distinct())
        {
            var model = (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false))!;
            var root = (CompilationUnitSyntax)await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
            var edits = new Edits(await document.GetTextAsync(cancellation).ConfigureAwait(false), model);

            // From the outside in, so that an edit of a whole call comes before those of the names inside it.
            foreach (var node in root.DescendantNodes())
            {
                cancellation.ThrowIfCancellationRequested();
                Move(node, edits);
            }

            Imports.Complete(root, edits);
            changed = changed.WithDocumentText(document.Id, edits.Apply());
        }

        return changed;
    }

    private static void Move(SyntaxNode node, Edits edits)
    {
        switch (node)
        {
            case UsingDirectiveSyntax directive:
                Imports.Move(directive, edits);
                break;

            case InterfaceDeclarationSyntax @interface:
                Interfaces.Move(@interface, edits);
                break;

            case AttributeSyntax attribute:
                Attributes.Move(attribute, edits);
                break;

            case BaseObjectCreationExpressionSyntax creation:
                Creations.Move(creation, edits);
                break;

            case InvocationExpressionSyntax call:
                Calls.Move(call, edits);
                break;

            case SimpleNameSyntax name:
                Names.Move(name, edits);
                break;
        }
    }
}
