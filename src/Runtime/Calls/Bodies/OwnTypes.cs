using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Plait.Calls;

/// <summary>
/// Writes a value, or each item of a collection, as the type that it has. Written as the interface or abstract class that
/// it is declared as, it would silently lose properties.
/// </summary>
internal static class OwnTypes
{
    /// <summary>A list can be its own element, so the walk needs an end.</summary>
    private const int MaxDepth = 4;

    public static bool AreNeeded(JsonCodec json, JsonTypeInfo declared, int depth = 0) => declared switch
    {
        { Kind: JsonTypeInfoKind.Object } => IsAbstract(declared),
        { PolymorphismOptions: not null } or { ElementType: null or { IsValueType: true } } => false,
        { Kind: JsonTypeInfoKind.Dictionary } when declared.KeyType != typeof(string) => false,
        _ when depth == MaxDepth || json.Options.ReferenceHandler == ReferenceHandler.Preserve => false,
        _ => json.FindTypeInfo(declared.ElementType) is { } item && AreNeeded(json, item, depth + 1),
    };

    public static JsonTypeInfo InfoOf(JsonCodec json, object value, JsonTypeInfo declared) =>
        IsAbstract(declared) ? json.FindTypeInfo(value.GetType()) ?? declared : declared;

    public static void Write(JsonCodec json, Utf8JsonWriter writer, object? value, JsonTypeInfo declared)
    {
        if (value is IDictionary entries && declared.Kind == JsonTypeInfoKind.Dictionary)
        {
            writer.WriteStartObject();

            foreach (string key in entries.Keys)
            {
                writer.WritePropertyName(json.Options.DictionaryKeyPolicy?.ConvertName(key) ?? key);
                Write(json, writer, entries[key], json.TypeInfo(declared.ElementType!));
            }

            writer.WriteEndObject();
        }
        else if (value is IEnumerable items && declared.Kind == JsonTypeInfoKind.Enumerable)
        {
            writer.WriteStartArray();

            foreach (var item in items)
            {
                Write(json, writer, item, json.TypeInfo(declared.ElementType!));
            }

            writer.WriteEndArray();
        }
        else
        {
            JsonSerializer.Serialize(writer, value, value is null ? declared : InfoOf(json, value, declared));
        }
    }

    private static bool IsAbstract(JsonTypeInfo declared) => declared is { Kind: JsonTypeInfoKind.Object, Type.IsAbstract: true, PolymorphismOptions: null };
}
