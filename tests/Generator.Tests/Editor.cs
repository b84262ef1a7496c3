using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using Plait.CodeFixes;

namespace Plait.Tests;

/// <summary>Applies code fixes as an editor does.</summary>
internal static class Editor
{
    private static readonly PlaitCodeFixProvider Provider = new();

    /// <summary>Applies the fix for the first diagnostic, or for all with its id. Gives null if none is offered.</summary>
    public static async Task<string?> FixAsync(string source, bool all = false, string usings = Build.Usings, params MetadataReference[] references)
    {
        using var workspace = new AdhocWorkspace();

        var document = workspace.AddProject("Test", LanguageNames.CSharp)
            .WithCompilationOptions(Build.Options)
            .WithParseOptions(Build.ParseOptions)
            .AddMetadataReferences([.. Build.References, .. references])
            .AddDocument("Usings.cs", usings, filePath: "Usings.cs").Project
            .AddDocument("Source.cs", SourceText.From(source), filePath: "Source.cs");

        var found = await Build.Run((await document.Project.GetCompilationAsync())!).GetDiagnosticsAsync();
        var diagnostics = found.Where(diagnostic => diagnostic.Id == found[0].Id).ToImmutableArray();
        CodeAction? action = null;

        if (Provider.FixableDiagnosticIds.Contains(found[0].Id))
        {
            await Provider.RegisterCodeFixesAsync(new CodeFixContext(document, found[0], (offered, _) => action = offered, CancellationToken.None));
        }

        if (all)
        {
            var context = new FixAllContext(document, Provider, FixAllScope.Solution, action!.EquivalenceKey, [found[0].Id], new Known(diagnostics), CancellationToken.None);
            action = await Provider.GetFixAllProvider().GetFixAsync(context);
        }

        if (action is null)
        {
            return null;
        }

        var changes = (ApplyChangesOperation)(await action.GetOperationsAsync(CancellationToken.None)).Single();
        return (await changes.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString().ReplaceLineEndings("\n");
    }

    private sealed class Known(IEnumerable<Diagnostic> diagnostics) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken cancellationToken) => Task.FromResult(diagnostics);

        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken cancellationToken) => Task.FromResult(diagnostics);

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken cancellationToken) => Task.FromResult<IEnumerable<Diagnostic>>([]);
    }
}
