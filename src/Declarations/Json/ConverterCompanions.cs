using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>
/// The types that a converter may hand back to the serializer, which has no metadata of its own in a trimmed program:
/// what a wrapper such as <c>Optional&lt;T&gt;</c> holds, and those that the converter's code names.
/// </summary>
internal static class ConverterCompanions
{
    private static readonly HashSet<string> Entrances = ["Deserialize", "Serialize", "SerializeToElement", "SerializeToNode", "GetTypeInfo", "GetConverter"];

    /// <summary>A converter on a member may hand back its own type. One on a type could only call itself so.</summary>
    public static IEnumerable<ITypeSymbol> Find(JsonCatalog catalog, INamedTypeSymbol? converter, ITypeSymbol type, bool isOnMember)
    {
        var held = (type as INamedTypeSymbol)?.TypeArguments ?? [];
        var arguments = converter is { Arity: > 0 } ? converter.TypeArguments : held;
        var parts = converter is not null && !catalog.Visibility.IsForeign(converter) ? converter.DeclaringSyntaxReferences : [];
        var handedBack = parts.SelectMany(part => NamedIn(catalog.Compilation, part.GetSyntax())).Select(named => Close(named, arguments, catalog.Compilation));

        return (type.IsPlatformType() ? [] : held).Concat(converter?.TypeArguments ?? []).Concat(handedBack).Where(companion =>
            companion.SpecialType != SpecialType.System_Object
            && (isOnMember || !SymbolEqualityComparer.Default.Equals(companion, type))
            && catalog.Visibility.FindProblem(companion) is null);
    }

    /// <summary>A factory's inner converter is taken to have the type parameters of what it converts.</summary>
    private static ITypeSymbol Close(ITypeSymbol type, IReadOnlyList<ITypeSymbol> arguments, Compilation compilation) => type switch
    {
        ITypeParameterSymbol parameter when parameter.Ordinal < arguments.Count => arguments[parameter.Ordinal],
        IArrayTypeSymbol array => compilation.CreateArrayTypeSymbol(Close(array.ElementType, arguments, compilation), array.Rank),
        INamedTypeSymbol { Arity: > 0, IsUnboundGenericType: false } generic =>
            generic.ConstructedFrom.Construct([.. generic.TypeArguments.Select(argument => Close(argument, arguments, compilation))]),
        _ => type,
    };

    private static IEnumerable<ITypeSymbol> NamedIn(Compilation compilation, SyntaxNode converter)
    {
        var calls = converter.DescendantNodes().OfType<InvocationExpressionSyntax>().Where(IsEntrance).ToList();

        if (calls.Count == 0)
        {
            return [];
        }

#pragma warning disable RS1030 // The converter is in some other file than the one that is being analyzed.
        var model = compilation.GetSemanticModel(converter.SyntaxTree);
#pragma warning restore RS1030

        var inferred = calls.SelectMany(call => (model.GetSymbolInfo(call).Symbol as IMethodSymbol)?.TypeArguments ?? []);

        var named = converter.DescendantNodes(node => node is not MethodDeclarationSyntax { Identifier.ValueText: "CanConvert" or "CreateConverter" })
            .OfType<TypeOfExpressionSyntax>()
            .Select(name => model.GetTypeInfo(name.Type).Type);

        return inferred.Concat(named).OfType<ITypeSymbol>();
    }

    private static bool IsEntrance(InvocationExpressionSyntax call) => Entrances.Contains(call.Expression switch
    {
        MemberAccessExpressionSyntax access => access.Name.Identifier.ValueText,
        MemberBindingExpressionSyntax binding => binding.Name.Identifier.ValueText,
        SimpleNameSyntax name => name.Identifier.ValueText,
        _ => "",
    });
}
