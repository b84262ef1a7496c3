using Microsoft.CodeAnalysis;
using static Plait.Declarations.MapperNames;

namespace Plait.Declarations;

/// <summary>The collections and dictionaries that are mapped, each made as the serializer makes it.</summary>
internal static class CollectionMappings
{
    private const string Generic = "System.Collections.Generic";
    private const string Immutable = "System.Collections.Immutable";
    private const string ObjectModel = "System.Collections.ObjectModel";
    private const string Unknown = "is a collection that Plait has no generated JSON for";

    /// <summary>Returns null for a type that is no collection.</summary>
    public static Mapping? Read(JsonCatalog catalog, MappingKey key)
    {
        if (key.Type is IArrayTypeSymbol array)
        {
            var item = key.For(array.ElementType);
            return array.IsSZArray ? catalog.Compose(key, $"{Mappers}.Array({catalog.ValueOf(item).Mapper})", item) : Mapping.Refused(Unknown);
        }

        if ((key.Type.ArgumentOf("System", "Memory") ?? key.Type.ArgumentOf("System", "ReadOnlyMemory")) is { } element)
        {
            return catalog.Compose(key, $"{Mappers}.{key.Type.Name}({catalog.ValueOf(key.For(element)).Mapper})", key.For(element));
        }

        if (key.Type is not INamedTypeSymbol type || type.FindInterface("System.Collections", "IEnumerable") is null)
        {
            return null;
        }

        if (!type.IsPlatformType() && !IsPlainSubclass(catalog, type))
        {
            return Mapping.Refused(Unknown);
        }

        var entries = type.FindInterface(Generic, "IDictionary", arity: 2) ?? type.FindInterface(Generic, "IReadOnlyDictionary", arity: 2);

        return entries is not null ? ReadDictionary(catalog, key, type, entries.TypeArguments[0], entries.TypeArguments[1])
            : type.FindInterface(Generic, "IEnumerable", arity: 1) is { } items ? ReadList(catalog, key, type, items.TypeArguments[0])
            : Mapping.Refused(Unknown);
    }

    /// <summary>Such as <c>class Tags : List&lt;string&gt;</c>, with nothing that would change how it is read or written.</summary>
    private static bool IsPlainSubclass(JsonCatalog catalog, INamedTypeSymbol type) =>
        type.BaseType is { SpecialType: SpecialType.None } platform
        && platform.IsPlatformType()
        && type.Interfaces.IsEmpty
        && !type.JsonAttributes().Any()
        && (catalog.Visibility.IsForeign(type) || !catalog.Visibility.MayHaveUnseenParts(type))
        && !Holds(platform, type);

    /// <summary>A list of itself would be its own part.</summary>
    private static bool Holds(ITypeSymbol outer, INamedTypeSymbol type) => outer switch
    {
        IArrayTypeSymbol array => Holds(array.ElementType, type),
        INamedTypeSymbol named when named.IsPlatformType() => named.TypeArguments.Any(argument => Holds(argument, type)),
        _ => outer.FindInterface("System.Collections", "IEnumerable") is not null,
    };

    private static Mapping ReadList(JsonCatalog catalog, MappingKey key, INamedTypeSymbol type, ITypeSymbol itemType)
    {
        var item = catalog.ValueOf(key.For(itemType));
        var source = type.ToPlainSource();
        var arguments = $"<{source}, {item.Type}>({item.Mapper}";

        var expression = (type.ContainingNamespace.ToDisplayString(), type.Name) switch
        {
            (Generic, "List" or "IList" or "ICollection" or "IEnumerable" or "IReadOnlyList" or "IReadOnlyCollection") => $"List{arguments})",
            (Generic, "IReadOnlySet") or (ObjectModel, "ReadOnlyCollection") when key.IsWritten => $"List{arguments})",
            (Generic, "ISet") => $"FilledList{arguments}, static () => new {Collections}.HashSet<{item.Type}>())",
            (Generic, "Queue" or "Stack") => $"CopiedList{arguments}, static items => new {source}(items))",
            (Immutable, "ImmutableArray" or "ImmutableList" or "IImmutableList" or "ImmutableHashSet" or "IImmutableSet" or "ImmutableSortedSet") =>
                $"CopiedList{arguments}, static items => {ImmutableFactory(type)}(items))",
            _ when type.FindInterface(Generic, "ICollection", arity: 1) is not null && CanCreate(catalog, type) => $"FilledList{arguments}, static () => new {source}())",
            _ => null,
        };

        return expression is null ? Mapping.Refused(Unknown) : catalog.Compose(key, $"{Mappers}.{expression}", key.For(itemType));
    }

    private static Mapping ReadDictionary(JsonCatalog catalog, MappingKey key, INamedTypeSymbol type, ITypeSymbol keyType, ITypeSymbol valueType)
    {
        if (!Scalars.IsKey(keyType) && keyType.TypeKind != TypeKind.Enum && ConverterMappings.AttributeOf(keyType) is null)
        {
            return Mapping.Refused("has keys that JSON has no names for");
        }

        var keys = catalog.ValueOf(key.For(keyType));
        var values = catalog.ValueOf(key.For(valueType));
        var source = type.ToPlainSource();

        var making = (type.ContainingNamespace.ToDisplayString(), type.Name) switch
        {
            (Generic, "Dictionary" or "IDictionary" or "IReadOnlyDictionary") => "",
            (ObjectModel, "ReadOnlyDictionary") when key.IsWritten => "",
            (Immutable, "ImmutableDictionary" or "IImmutableDictionary" or "ImmutableSortedDictionary") => $", copy: static entries => {ImmutableFactory(type)}(entries)",
            _ when type.FindInterface(Generic, "IDictionary", arity: 2) is not null && CanCreate(catalog, type) => $", static () => new {source}()",
            _ => null,
        };

        var expression = $"{Mappers}.Dictionary<{source}, {keys.Type}, {values.Type}>({keys.Mapper}, {values.Mapper}{making})";
        return making is null ? Mapping.Refused(Unknown) : catalog.Compose(key, expression, key.For(keyType), key.For(valueType));
    }

    private static string ImmutableFactory(INamedTypeSymbol type) => $"global::{Immutable}." + type.Name switch
    {
        "IImmutableList" => "ImmutableList",
        "IImmutableSet" => "ImmutableHashSet",
        "IImmutableDictionary" => "ImmutableDictionary",
        var name => name,
    } + ".CreateRange";

    private static bool CanCreate(JsonCatalog catalog, INamedTypeSymbol type) =>
        type is { TypeKind: TypeKind.Class, IsAbstract: false }
        && !type.GetMembers().Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true })
        && type.InstanceConstructors.Any(constructor => constructor.Parameters.IsEmpty && constructor.IsPublic() && catalog.Visibility.CanUse(constructor));
}
