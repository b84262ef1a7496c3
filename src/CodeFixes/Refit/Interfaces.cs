using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plait.Declarations;

namespace Plait.CodeFixes;

/// <summary>Gives each of Refit's interfaces its [ApiClient].</summary>
internal static class Interfaces
{
    public static void Move(InterfaceDeclarationSyntax declaration, Edits edits)
    {
        var type = edits.Model.GetDeclaredSymbol(declaration)!;
        var attributes = type.GetAttributes();
        var isFirstPart = type.DeclaringSyntaxReferences.Select(part => part.GetSyntax()).First() == declaration;

        if (!type.IsRefitClient() || !isFirstPart || attributes.Any(attribute => attribute.AttributeClass?.Name == "ApiClientAttribute"))
        {
            return;
        }

        var prefix = attributes.FirstOrDefault(attribute => attribute.AttributeClass is { Name: "PathPrefixAttribute" } marker && marker.IsRefit());
        var name = FindFreeName(type);

        string?[] arguments =
        [
            "RefitCompatible = true",
            name == DefaultName(type) ? null : $"Name = \"{name}\"",
            prefix?.ConstructorArguments is [{ Value: string path }] ? $"Prefix = {SymbolDisplay.FormatLiteral(path, quote: true)}" : null,
        ];

        // A file that only inherits its methods may import neither library.
        var isImported = edits.Name(declaration, "Refit", "GetAttribute") == "GetAttribute" || edits.Name(declaration, "Plait", "ApiClientAttribute") == "ApiClientAttribute";
        edits.InsertLine(declaration, $"[{(isImported ? "" : "Plait.")}ApiClient({string.Join(", ", arguments.OfType<string>())})]");
    }

    /// <summary>As the generator names a client.</summary>
    private static string DefaultName(INamedTypeSymbol type)
    {
        var stem = type.Name is ['I', >= 'A' and <= 'Z', ..] ? type.Name.Substring(1) : type.Name;
        return stem.EndsWith("Client", StringComparison.Ordinal) ? stem : stem + "Client";
    }

    /// <summary>A class of the same name anywhere in the project could be taken for the client, or the client for it.</summary>
    private static string FindFreeName(INamedTypeSymbol type)
    {
        var all = AllTypes(type.ContainingAssembly.GlobalNamespace).ToList();
        var usual = DefaultName(type);

        var rivals = all.Where(other => other.IsRefitClient() && other.Arity == type.Arity && DefaultName(other) == usual)
            .Where(other => SymbolEqualityComparer.Default.Equals(other.ContainingNamespace, type.ContainingNamespace))
            .Select(other => other.ToDisplayString())
            .OrderBy(name => name, StringComparer.Ordinal)
            .ToList();

        return Enumerable.Range(0, all.Count + 2)
            .Select(count => count switch { 0 => usual, 1 => $"Generated{usual}", _ => $"Generated{usual}{count}" })
            .Where(name => !all.Exists(other => other.Name == name) && name is not ("HttpClient" or "PlaitClient" or "WebClient"))
            .ElementAt(Math.Max(rivals.IndexOf(type.ToDisplayString()), 0));
    }

    private static IEnumerable<INamedTypeSymbol> AllTypes(INamespaceOrTypeSymbol scope) =>
        scope.GetMembers().OfType<INamespaceOrTypeSymbol>().SelectMany(member => member is INamedTypeSymbol type ? AllTypes(type).Prepend(type) : AllTypes(member));
}
