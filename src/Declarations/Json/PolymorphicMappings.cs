using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>The types that have [JsonDerivedType].</summary>
internal static class PolymorphicMappings
{
    public static bool Apply(INamedTypeSymbol type) => type.JsonAttributes().Any(IsAboutDerivedTypes);

    public static bool IsAboutDerivedTypes(AttributeData attribute) =>
        attribute.AttributeClass.Is(JsonNames.Serialization, "JsonDerivedTypeAttribute") || attribute.AttributeClass.Is(JsonNames.Serialization, "JsonPolymorphicAttribute");

    public static Mapping Read(JsonCatalog catalog, MappingKey key)
    {
        var type = (INamedTypeSymbol)key.Type;
        var settings = type.Attribute(JsonNames.Serialization, "JsonPolymorphicAttribute");
        var discriminator = settings?.Value("TypeDiscriminatorPropertyName") as string ?? "$type";
        var unknownTypes = settings?.NamedArguments.FirstOrDefault(argument => argument.Key == "UnknownDerivedTypeHandling").Value.EnumName() ?? "FailSerialization";

        var cases = type.GetAttributes()
            .Where(attribute => attribute.AttributeClass.Is(JsonNames.Serialization, "JsonDerivedTypeAttribute"))
            .Select(attribute => new Case(attribute.Value(0) as INamedTypeSymbol, attribute.Value(1)))
            .ToList();

        if (FindProblem(catalog, type, cases, discriminator, fallsBack: unknownTypes != "FailSerialization") is { } problem)
        {
            return Mapping.Refused(problem);
        }

        MappingKey MembersOf(ITypeSymbol model) => new(model, key.IsWritten, IsOwnMembers: Apply((INamedTypeSymbol)model));

        // An abstract class's own members are only ever written, for a value of a type that is not listed.
        var hasOwn = type.TypeKind == TypeKind.Class && (!type.IsAbstract || unknownTypes != "FailSerialization");

        string?[] options =
        [
            settings?.Value("IgnoreUnrecognizedTypeDiscriminators") is true ? "IgnoresUnknownDiscriminators = true" : null,
            unknownTypes == "FailSerialization" ? null : $"UnknownTypes = global::{JsonNames.Serialization}.JsonUnknownDerivedTypeHandling.{unknownTypes}",
        ];

        var own = hasOwn ? catalog.ValueOf(MembersOf(type)).Mapper : "null";
        var initializer = options.Any(option => option is not null) ? $" {{ {string.Join(", ", options.OfType<string>())} }}" : "";
        var steps = cases.Select(derived => $"\n.With({catalog.ValueOf(MembersOf(derived.Type!)).Mapper}{Argument(derived.Id)})");
        var expression = $"new global::Plait.CompilerServices.PolymorphicMapper<{type.ToPlainSource()}>({discriminator.ToLiteral()}, {own}){initializer}{string.Concat(steps)}";

        return catalog.Compose(key, expression, cases.Select(derived => derived.Type!).Concat(hasOwn ? [type] : []).Select(MembersOf));
    }

    private static string Argument(object? id) => id switch
    {
        string name => $", {name.ToLiteral()}",
        int number => $", {number.ToString(CultureInfo.InvariantCulture)}",
        _ => "",
    };

    private static string? FindProblem(JsonCatalog catalog, INamedTypeSymbol type, List<Case> cases, string discriminator, bool fallsBack)
    {
        if (type.JsonAttributes().Any(attribute => !IsAboutDerivedTypes(attribute)))
        {
            return "has other JSON attributes beside [JsonDerivedType]";
        }

        if (cases.Count == 0 || type.IsSealed || discriminator is "$id" or "$ref" or "$values" || (fallsBack && type.TypeKind == TypeKind.Interface))
        {
            return "is polymorphic in a way that Plait has no generated JSON for";
        }

        foreach (var derived in cases)
        {
            var isConcrete = derived.Type is { IsAbstract: false, IsUnboundGenericType: false, TypeKind: TypeKind.Class or TypeKind.Struct }
                && (ObjectContract.Lineage(derived.Type).Concat(derived.Type.AllInterfaces).Contains(type, SymbolEqualityComparer.Default));

            if (!isConcrete || ConverterMappings.AttributeOf(derived.Type!) is not null || derived.Type!.FindInterface("System.Collections", "IEnumerable") is not null)
            {
                return $"lists '{derived.Type?.Name}', which is no concrete model that derives from it";
            }

            if (cases.Count(other => SymbolEqualityComparer.Default.Equals(other.Type, derived.Type) || (other.Id?.Equals(derived.Id) ?? false)) > 1)
            {
                return $"lists '{derived.Type!.Name}' or its discriminator twice";
            }

            var members = catalog.ContractOf(derived.Type!).Members;

            if (members.Any(member => !member.IsIgnored && member.WebName.Equals(discriminator, StringComparison.OrdinalIgnoreCase)))
            {
                return $"has the discriminator '{discriminator}', which is also a member of '{derived.Type!.Name}'";
            }
        }

        return null;
    }

    private sealed record Case(INamedTypeSymbol? Type, object? Id);
}
