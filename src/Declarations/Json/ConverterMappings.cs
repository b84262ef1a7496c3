using Microsoft.CodeAnalysis;
using static Plait.Declarations.MapperNames;

namespace Plait.Declarations;

/// <summary>Enums, and the types and members that have a [JsonConverter].</summary>
internal static class ConverterMappings
{
    public static AttributeData? AttributeOf(ISymbol symbol) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.IsOrDerivesFrom(JsonNames.Serialization, "JsonConverterAttribute"));

    public static Mapping Read(JsonCatalog catalog, MappingKey key)
    {
        var isOnMember = key.Converter is not null;
        var type = key.Type.WithoutNullable();
        var source = type.ToPlainSource();

        if ((key.Converter ?? AttributeOf(type)) is not { } attribute)
        {
            return catalog.Compose(key, $"{Mappers}.Enum<{source}>()");
        }

        if (!isOnMember && type.JsonAttributes().Count() > 1)
        {
            return Mapping.Refused("has other JSON attributes beside its converter");
        }

        var converter = attribute.AttributeClass.Is(JsonNames.Serialization, "JsonConverterAttribute") ? attribute.Value(0) as INamedTypeSymbol : null;
        var creation = Creation(catalog, converter, type);

        if (creation is null && (isOnMember || converter is { IsUnboundGenericType: true }))
        {
            return Mapping.Refused("has a converter that generated code cannot create; name a class with a public constructor in [JsonConverter]");
        }

        var factory = $"static () => {creation ?? $"{Mappers}.ConverterOf(typeof({source}))"}";

        if (!isOnMember && type.TypeKind == TypeKind.Enum)
        {
            return catalog.Compose(key, $"{Mappers}.Enum<{source}>({factory})") with { DiffersInContext = creation is null };
        }

        var companions = ConverterCompanions.Find(catalog, converter, type, isOnMember).Select(key.For).Distinct().ToList();
        var listed = string.Join(", ", companions.Select(companion => catalog.ValueOf(companion).Mapper));
        var others = companions.Count == 0 ? "" : $", static () => new global::Plait.CompilerServices.JsonMapper[] {{ {listed} }}";
        var method = key.Type.Is("System", "Nullable", arity: 1) ? "ConvertedNullable" : "Converted";

        return catalog.Compose(key, $"{Mappers}.{method}<{source}>({factory}{others})", companions) with { DiffersInContext = creation is null };
    }

    private static string? Creation(JsonCatalog catalog, INamedTypeSymbol? converter, ITypeSymbol type)
    {
        // The factory would make this very converter, by a reflection that Native AOT lacks.
        if (converter.Is(JsonNames.Serialization, "JsonStringEnumConverter"))
        {
            return type.TypeKind == TypeKind.Enum ? $"new {converter!.ToPlainSource()}<{type.ToPlainSource()}>()" : null;
        }

        var canCreate = converter is { IsAbstract: false, IsUnboundGenericType: false }
            && converter.IsOrDerivesFrom(JsonNames.Serialization, "JsonConverter")
            && catalog.Visibility.FindProblem(converter) is null
            && !ObjectContract.Lineage(converter).SelectMany(owner => owner.GetMembers()).Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true })
            && converter.InstanceConstructors.Any(constructor => constructor.Parameters.IsEmpty && constructor.IsPublic() && catalog.Visibility.CanUse(constructor));

        return canCreate ? $"new {converter!.ToPlainSource()}()" : null;
    }
}
