using System.Text.Json;
using System.Text.Json.Serialization;

namespace Plait.Mappers;

/// <summary>Reads an <see cref="object"/> as Refit 16 does: as a bool, long, double, DateTime or string where it can.</summary>
internal sealed class RefitObjectConverter : JsonConverter<object>
{
    public static object ReadValue(ref Utf8JsonReader reader) => reader.TokenType switch
    {
        JsonTokenType.True or JsonTokenType.False => reader.GetBoolean(),
        JsonTokenType.Number when reader.TryGetInt64(out var integer) => integer,
        JsonTokenType.Number => reader.GetDouble(),
        JsonTokenType.String when reader.TryGetDateTime(out var time) => time,
        JsonTokenType.String => reader.GetString()!,
        _ => JsonElement.ParseValue(ref reader),
    };

    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => ReadValue(ref reader);

    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options)
    {
        if (value.GetType() == typeof(object))
        {
            writer.WriteRawValue("{}"u8);
        }
        else
        {
            JsonSerializer.Serialize(writer, value, options.GetTypeInfo(value.GetType()));
        }
    }
}
