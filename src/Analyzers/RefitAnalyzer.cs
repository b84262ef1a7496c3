using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Points at the first use of Refit in each file, for the code fix that moves it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RefitAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [UsageRules.UsesRefit];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();

        context.RegisterCompilationStartAction(static start =>
        {
            if (start.Compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name == "Refit"))
            {
                start.RegisterSemanticModelAction(Analyze);
            }
        });
    }

    private static void Analyze(SemanticModelAnalysisContext context)
    {
        var model = context.SemanticModel;

        var first = model.SyntaxTree.GetRoot(context.CancellationToken).DescendantNodes().Select(node => node switch
        {
            SimpleNameSyntax name when model.GetSymbolInfo(name, context.CancellationToken).Symbol.IsRefit() => name.GetLocation(),
            InterfaceDeclarationSyntax type when model.GetDeclaredSymbol(type, context.CancellationToken)!.IsRefitClient() => type.Identifier.GetLocation(),
            _ => null,
        }).FirstOrDefault(location => location is not null);

        if (first is not null)
        {
            context.ReportDiagnostic(Diagnostic.Create(UsageRules.UsesRefit, first));
        }
    }
}
