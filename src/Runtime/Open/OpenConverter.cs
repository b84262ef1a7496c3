using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using Plait.Open;

namespace Plait;

/// <summary>Reads and writes an <see cref="OpenValue"/>, whose type names this in its [JsonConverter]. No naming policy applies.</summary>
/// <typeparam name="T">The type.</typeparam>
public sealed class OpenConverter<[DynamicallyAccessedMembers(OpenType.Constructors)] T> : JsonConverter<T>
    where T : OpenValue
{
    private static bool IsEnumeration => typeof(T).IsAssignableTo(typeof(IFormattable));

    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => OpenType.Of<T>().Read(JsonElement.ParseValue(ref reader));

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(value);
        value.WriteTo(writer);
    }

    /// <inheritdoc/>
    public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => IsEnumeration
        ? OpenType.Of<T>().Read(OpenWriter.ToJson(reader.GetString()!))
        : base.ReadAsPropertyName(ref reader, typeToConvert, options);

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);

        if (IsEnumeration)
        {
            writer.WritePropertyName(value.ToString());
        }
        else
        {
            base.WriteAsPropertyName(writer, value, options);
        }
    }
}
