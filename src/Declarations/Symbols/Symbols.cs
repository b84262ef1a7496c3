using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>Questions about symbols. Types are known by name, so nothing here needs the compilation.</summary>
internal static class Symbols
{
    private static readonly SymbolDisplayFormat SourceFormat = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <summary>The type as source text that means the same anywhere.</summary>
    public static string ToSource(this ITypeSymbol type) => type.ToDisplayString(SourceFormat);

    /// <summary>The type as a message shows it.</summary>
    public static string ToShortName(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    public static string ToIdentifier(this ISymbol symbol) => Identifier(symbol.Name);

    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static Location? FirstLocation(this ISymbol symbol) => symbol.Locations.FirstOrDefault();

    /// <summary>Where a parameter's type or a method's return type is written.</summary>
    public static Location? TypeLocation(this ISymbol symbol) => symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
    {
        ParameterSyntax parameter => parameter.Type?.GetLocation(),
        MethodDeclarationSyntax method => method.ReturnType.GetLocation(),
        _ => null,
    };

    /// <summary>Whether this is that type, with any type arguments.</summary>
    public static bool Is(this ITypeSymbol? type, string @namespace, string name, int arity = 0) =>
        type is INamedTypeSymbol { ContainingType: null } named
        && named.Name == name
        && named.Arity == arity
        && IsNamespace(named.ContainingNamespace, @namespace.AsSpan());

    public static bool IsOrDerivesFrom(this ITypeSymbol? type, string @namespace, string name)
    {
        for (; type is not null; type = type.BaseType)
        {
            if (type.Is(@namespace, name))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The interface of that name that the type is or implements.</summary>
    public static INamedTypeSymbol? FindInterface(this ITypeSymbol type, string @namespace, string name, int arity = 0) =>
        type is ITypeParameterSymbol parameter
            ? parameter.ConstraintTypes.OfType<INamedTypeSymbol>().Select(constraint => constraint.FindInterface(@namespace, name, arity)).FirstOrDefault(found => found is not null)
            : type.AllInterfaces.Prepend(type).OfType<INamedTypeSymbol>().FirstOrDefault(candidate => candidate.Is(@namespace, name, arity));

    /// <summary>The only type argument, if this is that generic type.</summary>
    public static ITypeSymbol? ArgumentOf(this ITypeSymbol type, string @namespace, string name) =>
        type.Is(@namespace, name, arity: 1) ? ((INamedTypeSymbol)type).TypeArguments[0] : null;

    public static bool IsPlatformType(this ITypeSymbol type) =>
        type.ContainingNamespace?.ToDisplayString() is { } space && (space == "System" || space.StartsWith("System.", StringComparison.Ordinal));

    public static IEnumerable<INamedTypeSymbol> AllTypes(this INamespaceSymbol space) =>
        space.DeclaredTypes().Concat(space.GetNamespaceMembers().SelectMany(AllTypes));

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) => type.ArgumentOf("System", "Nullable") ?? type;

    /// <summary>Code that says nothing of null is taken to allow it.</summary>
    public static bool AllowsNull(this ITypeSymbol type) =>
        type.NullableAnnotation == NullableAnnotation.Annotated
        || type.Is("System", "Nullable", arity: 1)
        || (type.NullableAnnotation == NullableAnnotation.None && !type.IsValueType);

    public static bool HasUnresolvedPart(this ITypeSymbol type) => type switch
    {
        IErrorTypeSymbol => true,
        IArrayTypeSymbol array => array.ElementType.HasUnresolvedPart(),
        INamedTypeSymbol named => named.TypeArguments.Any(HasUnresolvedPart),
        _ => false,
    };

    /// <summary>The types declared in a namespace or type, and those nested in them.</summary>
    public static IEnumerable<INamedTypeSymbol> DeclaredTypes(this INamespaceOrTypeSymbol scope) =>
        scope.GetTypeMembers().SelectMany(type => type.DeclaredTypes().Prepend(type));

    /// <summary>The symbol's attributes of that name from namespace Plait.</summary>
    public static IEnumerable<AttributeData> PlaitAttributes(this ISymbol symbol, string name, int arity = 0) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass.Is("Plait", name, arity));

    public static AttributeData? PlaitAttribute(this ISymbol symbol, string name) => symbol.PlaitAttributes(name).FirstOrDefault();

    public static bool IsRefitCompatible(this INamedTypeSymbol client) => client.PlaitAttribute("ApiClientAttribute")?.Value("RefitCompatible") is true;

    public static AttributeData? Attribute(this ISymbol symbol, string @namespace, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.Is(@namespace, name));

    /// <summary>An attribute on a record's positional parameter stays there, unless it says <c>property:</c>.</summary>
    public static AttributeData? PositionalAttribute(this ISymbol symbol, string @namespace, string name) =>
        (symbol as IPropertySymbol)?.ContainingType.InstanceConstructors
            .SelectMany(constructor => constructor.Parameters)
            .Where(parameter => parameter.Name == symbol.Name)
            .Select(parameter => parameter.Attribute(@namespace, name))
            .FirstOrDefault(attribute => attribute is not null);

    private static bool IsNamespace(INamespaceSymbol? symbol, ReadOnlySpan<char> name)
    {
        if (symbol is null || name.IsEmpty)
        {
            return symbol is { IsGlobalNamespace: true } && name.IsEmpty;
        }

        var dot = name.LastIndexOf('.');
        return name.Slice(dot + 1).SequenceEqual(symbol.Name.AsSpan()) && IsNamespace(symbol.ContainingNamespace, name.Slice(0, Math.Max(dot, 0)));
    }
}
