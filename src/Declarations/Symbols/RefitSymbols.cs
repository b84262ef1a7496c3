using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Recognizes Refit's types and interfaces. The analyzer that finds them and the fix that moves them share this.</summary>
internal static class RefitSymbols
{
    public static bool IsRefit(this ISymbol? symbol) => symbol is INamespaceSymbol space
        ? space is { Name: "Refit", ContainingNamespace.IsGlobalNamespace: true }
        : symbol?.ContainingAssembly?.Name is { } assembly && (assembly == "Refit" || assembly.StartsWith("Refit.", StringComparison.Ordinal));

    /// <summary>Whether Refit makes a client of it: it has or inherits a method with a verb.</summary>
    public static bool IsRefitClient(this INamedTypeSymbol type) =>
        type.TypeKind == TypeKind.Interface
        && type.AllInterfaces.Append(type).SelectMany(part => part.GetMembers()).SelectMany(member => member.GetAttributes()).Any(IsVerb);

    public static bool IsVerb(AttributeData attribute) => attribute.AttributeClass?.BaseType is { Name: "HttpMethodAttribute" } verb && verb.IsRefit();
}
