using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>What generated code can name, and of which types the generator may not have seen everything.</summary>
internal sealed class Visibility(Compilation compilation, Func<SyntaxTree, bool>? isFromGenerator)
{
    /// <summary>A model such as <c>Tree&lt;T&gt;</c> with a member <c>Tree&lt;List&lt;T&gt;&gt;</c> has no end.</summary>
    private const int MaxNesting = 12;

    /// <summary>Says why generated code cannot name a type, as the rest of a sentence, or gives null.</summary>
    public string? FindProblem(ITypeSymbol type, int nesting = 0) => type switch
    {
        _ when nesting > MaxNesting => "nests its type arguments without end",
        ITypeParameterSymbol or IDynamicTypeSymbol => "is known only at run time",
        IErrorTypeSymbol => "is not known when clients are generated",
        IArrayTypeSymbol array => FindProblem(array.ElementType, nesting + 1),
        INamedTypeSymbol named => FindOwnProblem(named) ?? AllArguments(named).Select(part => FindProblem(part, nesting + 1)).FirstOrDefault(found => found is not null),
        _ => "is a pointer",
    };

    public bool CanUse(ISymbol symbol) => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly) && !IsForbidden(symbol);

    /// <summary>Other generators may add to a partial type, and another assembly hides its private members.</summary>
    public bool MayHaveUnseenParts(INamedTypeSymbol type) =>
        IsForeign(type)
            ? !ObjectContract.IsPair(type)
            : type.DeclaringSyntaxReferences.Any(part => part.GetSyntax() is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword));

    public bool IsForeign(ITypeSymbol type) => !SymbolEqualityComparer.Default.Equals(type.ContainingAssembly, compilation.Assembly);

    /// <summary>Those of the types around it, too.</summary>
    public static IEnumerable<ITypeSymbol> AllArguments(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? AllArguments(outer).Concat(type.TypeArguments) : type.TypeArguments;

    /// <summary>A part with only methods, as for a generated regular expression or logger, does not.</summary>
    private static bool MayBearOnJson(SyntaxReference part) =>
        part.GetSyntax() is not TypeDeclarationSyntax { BaseList: null, ParameterList: null, AttributeLists.Count: 0, Members.Count: > 0 } declaration
        || declaration.Members.Any(member => member is not MethodDeclarationSyntax && !member.Modifiers.Any(SyntaxKind.StaticKeyword));

    private static bool IsForbidden(ISymbol? symbol) =>
        symbol is not (null or INamespaceSymbol)
        && (symbol.Attribute("System", "ObsoleteAttribute")?.Value(1) is true
            || symbol is INamedTypeSymbol { IsFileLocal: true }
            || (symbol is IMethodSymbol { AssociatedSymbol: { } property } && IsForbidden(property))
            || IsForbidden(symbol.ContainingSymbol));

    private static string MetadataNameOf(INamedTypeSymbol type) => type switch
    {
        { ContainingType: { } outer } => $"{MetadataNameOf(outer)}+{type.MetadataName}",
        { ContainingNamespace.IsGlobalNamespace: true } => type.MetadataName,
        _ => $"{type.ContainingNamespace.ToDisplayString().Replace("@", "")}.{type.MetadataName}",
    };

    private string? FindOwnProblem(INamedTypeSymbol type)
    {
        if (type.SpecialType != SpecialType.None)
        {
            return null;
        }

        if (!CanUse(type.OriginalDefinition))
        {
            return "is out of reach of generated code, as it is private, file-local or obsolete";
        }

        if (isFromGenerator is not null && ObjectContract.Lineage(type).SelectMany(part => part.DeclaringSyntaxReferences).Any(part => isFromGenerator(part.SyntaxTree) && MayBearOnJson(part)))
        {
            return "comes in part or whole from another source generator";
        }

        return IsForeign(type) && !IsGlobal(type.OriginalDefinition) ? "is behind an extern alias, or shares its name with another type" : null;
    }

    private bool IsGlobal(INamedTypeSymbol type) =>
        compilation.GetMetadataReference(type.ContainingAssembly)?.Properties.Aliases is var aliases
        && (aliases is not { Length: > 0 } || aliases.Value.Contains("global"))
        && SymbolEqualityComparer.Default.Equals(compilation.GetTypeByMetadataName(MetadataNameOf(type)), type);
}
