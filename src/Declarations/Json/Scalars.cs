using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>The types that System.Text.Json has a converter for.</summary>
internal static class Scalars
{
    private const string Converters = "global::System.Text.Json.Serialization.Metadata.JsonMetadataServices";

    private static readonly HashSet<string> Numbers =
        ["Byte", "SByte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "UInt64", "Int128", "UInt128", "Half", "Single", "Double", "Decimal"];

    private static readonly HashSet<string> Others = ["Boolean", "Char", "DateTime", "DateTimeOffset", "DateOnly", "TimeOnly", "TimeSpan", "Guid", "Uri", "Version"];

    public static ValueMapping Refer(ITypeSymbol type, ValueMapping value) => ConverterName(type) switch
    {
        "String" => value with { Mapper = $"{MapperNames.Mappers}.Text", DirectRead = "json.ReadString()", IsWrittenDirectly = true },
        "Boolean" or "Int32" or "Int64" => value with { DirectRead = $"json.Read{type.Name}()", IsWrittenDirectly = true },
        "Double" or "DateTime" or "DateTimeOffset" => value with { DirectRead = $"json.Read{type.Name}()" },
        _ => value,
    };

    /// <summary>Returns null for any other type.</summary>
    public static Mapping? Read(JsonCatalog catalog, MappingKey key) => ConverterName(key.Type) switch
    {
        null => null,
        "String" => new Mapping(),
        "Object" => catalog.Compose(key, $"{MapperNames.Mappers}.Untyped()") with
        {
            Caveat = key.IsWritten ? "is written as whatever type it has at run time" : null,
        },
        var name => catalog.Compose(key, $"{MapperNames.Mappers}.{(Numbers.Contains(name) ? "Number" : "Platform")}({Converters}.{name}Converter)"),
    };

    public static bool IsNumber(ITypeSymbol type) => ConverterName(type) is { } name && Numbers.Contains(name);

    /// <summary>Whether the serializer takes it for the key of a dictionary, in a way that a mapper can.</summary>
    public static bool IsKey(ITypeSymbol type) => ConverterName(type) is { } name && (name == "String" || Numbers.Contains(name) || Others.Contains(name));

    private static string? ConverterName(ITypeSymbol type) => type switch
    {
        { SpecialType: SpecialType.System_String or SpecialType.System_Object } => type.Name,
        IArrayTypeSymbol { IsSZArray: true, ElementType.SpecialType: SpecialType.System_Byte } => "ByteArray",
        _ when type.Is("System", type.Name) => Numbers.Contains(type.Name) || Others.Contains(type.Name) ? type.Name : null,
        { Name: "Memory" or "ReadOnlyMemory" } when type.ArgumentOf("System", type.Name)?.SpecialType == SpecialType.System_Byte => $"{type.Name}Byte",
        { Name: "JsonElement" or "JsonDocument" } when type.Is("System.Text.Json", type.Name) => type.Name,
        { Name: "JsonNode" or "JsonObject" or "JsonArray" or "JsonValue" } when type.Is("System.Text.Json.Nodes", type.Name) => type.Name,
        _ => null,
    };
}
