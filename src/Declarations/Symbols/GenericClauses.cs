using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Type parameters and their constraints, as source text.</summary>
internal static class GenericClauses
{
    public static Generics Of(IReadOnlyList<ITypeParameterSymbol> parameters, bool isExplicit = false)
    {
        var constraints = parameters
            .Select(parameter => (Name: parameter.ToIdentifier(), Constraints: string.Join(", ", isExplicit ? [Disambiguation(parameter)] : Constraints(parameter))))
            .Where(clause => clause.Constraints.Length > 0)
            .Select(clause => $"where {clause.Name} : {clause.Constraints}");

        var list = parameters.Count == 0 ? "" : $"<{string.Join(", ", parameters.Select(Symbols.ToIdentifier))}>";
        return new Generics(list, constraints.ToEquatableArray());
    }

    /// <summary>An explicit implementation inherits its constraints, and says only what <c>T?</c> means.</summary>
    private static string Disambiguation(ITypeParameterSymbol parameter) =>
        parameter.IsValueType ? "struct" : parameter.IsReferenceType ? "class" : "default";

    private static IEnumerable<string> Constraints(ITypeParameterSymbol parameter)
    {
        var primary = parameter switch
        {
            { HasUnmanagedTypeConstraint: true } => "unmanaged",
            { HasValueTypeConstraint: true } => "struct",
            { HasReferenceTypeConstraint: true, ReferenceTypeConstraintNullableAnnotation: NullableAnnotation.Annotated } => "class?",
            { HasReferenceTypeConstraint: true } => "class",
            { HasNotNullConstraint: true } => "notnull",
            _ => null,
        };

        string?[] all =
        [
            primary,
            .. parameter.ConstraintTypes.Select(Symbols.ToSource),
            parameter.HasConstructorConstraint ? "new()" : null,
            parameter.AllowsRefLikeType ? "allows ref struct" : null,
        ];

        return all.OfType<string>();
    }
}
