using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Counts what bears on a type's JSON. The runtime's JsonObjectShape counts the same by reflection, and so finds what we missed.</summary>
internal static class VisibleParts
{
    public static int Count(INamedTypeSymbol type)
    {
        var hasBase = type is { IsValueType: false, BaseType.SpecialType: not SpecialType.System_Object };
        var contracts = type.AllInterfaces.Count(contract => IsCallback(contract) || contract.SpecialType == SpecialType.System_Collections_IEnumerable);
        return JsonAttributes(type).Count() + (hasBase ? 1 : 0) + contracts + type.GetMembers().Where(member => !member.IsStatic).Sum(Count);
    }

    public static bool IsCallback(INamedTypeSymbol contract) =>
        contract.Name.StartsWith("IJsonOn", StringComparison.Ordinal) && contract.Is(JsonNames.Serialization, contract.Name);

    public static IEnumerable<AttributeData> JsonAttributes(this ISymbol symbol) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass.IsOrDerivesFrom(JsonNames.Serialization, "JsonAttribute"));

    public static bool IsPublic(this ISymbol? symbol) => symbol?.DeclaredAccessibility == Accessibility.Public;

    /// <summary>A struct's implicit constructor is not in its metadata.</summary>
    public static bool IsReal(this IMethodSymbol constructor) =>
        !(constructor is { ContainingType.IsValueType: true, IsImplicitlyDeclared: true, Parameters.IsEmpty: true });

    private static int Count(ISymbol member) => member switch
    {
        IPropertySymbol property => JsonAttributes(property).Count() + (property.GetMethod.IsPublic() ? 1 : 0) + (property.SetMethod.IsPublic() ? 1 : 0),
        IFieldSymbol field => JsonAttributes(field).Count(),
        IMethodSymbol { MethodKind: MethodKind.Constructor } constructor when constructor.IsReal() =>
            JsonAttributes(constructor).Count() + (constructor.IsPublic() ? 1 + constructor.Parameters.Length : 0),
        _ => 0,
    };
}
