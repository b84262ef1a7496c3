using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plait.Declarations;

namespace Plait.CodeFixes;

/// <summary>The using directives of a file that moves.</summary>
internal static class Imports
{
    private const string Container = "Microsoft.Extensions.DependencyInjection";

    public static void Move(UsingDirectiveSyntax directive, Edits edits)
    {
        var isDoubled = directive.Parent!.ChildNodes().OfType<UsingDirectiveSyntax>().Any(other => Imports(other, "Plait"));

        if (isDoubled && Imports(directive, "Refit"))
        {
            edits.Remove(directive);
        }

        static bool Imports(UsingDirectiveSyntax directive, string name) => directive.Alias is null && directive.NamespaceOrType.ToString() == name;
    }

    public static void Complete(CompilationUnitSyntax root, Edits edits)
    {
        var first = (SyntaxNode?)root.Usings.FirstOrDefault(directive => directive.GlobalKeyword.RawKind == 0) ?? root.Members.FirstOrDefault();

        if (first is null)
        {
            return;
        }

        var names = root.DescendantNodes().OfType<SimpleNameSyntax>().ToList();
        var lines = FindClashes(names, edits).Select(type => $"using {type.Name} = {type.ToDisplayString()};").ToList();

        if (names.Find(name => name.Identifier.ValueText.StartsWith("Add", StringComparison.Ordinal) && edits.SymbolOf(name).IsRefit()) is { } registration
            && edits.Name(registration, Container, "IServiceCollection") != "IServiceCollection")
        {
            lines.Add($"using {Container};");
        }

        lines.ForEach(line => edits.InsertLine(first, line));

        if (IsImportedByTheProject(edits.Model.Compilation) && root.DescendantNodes().OfType<InterfaceDeclarationSyntax>().Any())
        {
            edits.Report(first, "in the project file, change <Using Include=\"Refit\" /> to Plait.");
        }
    }

    /// <summary>The file's other types whose names Plait has too, and which importing that would make ambiguous.</summary>
    private static IEnumerable<INamedTypeSymbol> FindClashes(List<SimpleNameSyntax> names, Edits edits) => names
        .Where(name => name.Parent is not (QualifiedNameSyntax or MemberAccessExpressionSyntax) || name.Parent.SpanStart == name.SpanStart)
        .Select(name => (Name: name, Type: edits.SymbolOf(name) as INamedTypeSymbol))
        .Where(use => use.Type is { Arity: 0, ContainingType: null } type && type.Name == use.Name.Identifier.ValueText && !type.IsRefit())
        .Where(use => edits.Model.Compilation.GetTypeByMetadataName($"Plait.{use.Type!.Name}") is { DeclaredAccessibility: Accessibility.Public } ours
            && !SymbolEqualityComparer.Default.Equals(ours, use.Type)
            && edits.Model.GetAliasInfo(use.Name) is null
            && !IsInside(use.Name, use.Type.ContainingNamespace, edits))
        .Select(use => use.Type!)
        .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default);

    private static bool IsInside(SyntaxNode node, INamespaceSymbol space, Edits edits) =>
        space.IsGlobalNamespace
        || $"{edits.Model.GetEnclosingSymbol(node.SpanStart)?.ToDisplayString()}.".StartsWith($"{space.ToDisplayString()}.", StringComparison.Ordinal);

    private static bool IsImportedByTheProject(Compilation compilation) => compilation.SyntaxTrees
        .Where(tree => tree.FilePath.EndsWith(".GlobalUsings.g.cs", StringComparison.Ordinal))
        .SelectMany(tree => ((CompilationUnitSyntax)tree.GetRoot()).Usings)
        .Any(directive => directive.NamespaceOrType.ToString() is "Refit" or "global::Refit");
}
