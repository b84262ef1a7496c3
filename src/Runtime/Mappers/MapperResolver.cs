using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.CompilerServices;
using static System.Text.Json.Serialization.Metadata.JsonMetadataServices;

namespace Plait.Mappers;

/// <summary>
/// What the serializer knows in a trimmed program with no context: the usual scalars, JSON's own types, and the types that
/// converters name. It is asked for a value behind <see cref="object"/>, and by users' converters.
/// </summary>
internal sealed class MapperResolver(MapperSettings settings) : IJsonTypeInfoResolver
{
    private static readonly ConditionalWeakTable<Type, JsonMapper> Companions = [];

    public static JsonSerializerOptions AddTo(JsonSerializerOptions options, MapperSettings settings)
    {
        var resolving = new JsonSerializerOptions(options) { TypeInfoResolver = new MapperResolver(settings) };
        resolving.MakeReadOnly();
        return resolving;
    }

    public static void Add(JsonMapper[] companions)
    {
        foreach (var mapper in companions)
        {
            Companions.TryAdd(mapper.Type, mapper);
        }
    }

    public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options)
    {
        return Of(ObjectConverter) ?? Of(StringConverter) ?? Of(BooleanConverter) ?? Of(Int32Converter) ?? Of(Int64Converter)
            ?? Of(SingleConverter) ?? Of(DoubleConverter) ?? Of(DecimalConverter) ?? Of(GuidConverter) ?? Of(DateTimeConverter)
            ?? Of(DateTimeOffsetConverter) ?? Of(JsonElementConverter) ?? Of(JsonNodeConverter) ?? Of(JsonObjectConverter)
            ?? Of(JsonArrayConverter) ?? Of(JsonValueConverter)
            ?? (Companions.TryGetValue(type, out var mapper) ? mapper.ToTypeInfo(options, settings) : null);

        JsonTypeInfo? Of<T>(JsonConverter<T> converter) => type == typeof(T) ? CreateValueInfo<T>(options, converter) : null;
    }
}

/// <summary>A mapper as the serializer can use it.</summary>
internal sealed class MapperConverter<T>(JsonMapper<T> mapper, MapperSettings settings) : JsonConverter<T>
{
    public override bool HandleNull => true;

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        MappedDocuments.ReadPart(ref reader, mapper, settings);

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => MappedDocuments.Write(writer, value, mapper, settings);
}
