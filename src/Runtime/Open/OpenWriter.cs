using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Plait.Open;

/// <summary>Writes what an open value holds, by its type at run time.</summary>
internal static class OpenWriter
{
    /// <summary>Deep enough for anything that was read, and an end to a value that contains itself.</summary>
    public const int MaxDepth = 256;

    public static JsonElement ToJson(object value)
    {
        var output = new ArrayBufferWriter<byte>();

        using (var writer = new Utf8JsonWriter(output))
        {
            Write(writer, value);
        }

        return JsonElement.Parse(output.WrittenSpan, new JsonDocumentOptions { MaxDepth = MaxDepth });
    }

    public static void Write(Utf8JsonWriter writer, object? value)
    {
        if (writer.CurrentDepth >= MaxDepth)
        {
            throw new JsonException($"The value is nested over {MaxDepth} deep, or contains itself.");
        }

        switch (value)
        {
            case null or JsonElement { ValueKind: JsonValueKind.Undefined }:
                writer.WriteNullValue();
                break;

            case OpenValue open:
                open.WriteTo(writer);
                break;

            case JsonElement json:
                json.WriteTo(writer);
                break;

            case JsonNode node:
                node.WriteTo(writer);
                break;

            case IDictionary map:
                WriteMap(writer, map);
                break;

            case IEnumerable items and not (string or byte[]):
                WriteList(writer, items);
                break;

            default:
                WriteScalar(writer, value);
                break;
        }
    }

    private static void WriteMap(Utf8JsonWriter writer, IDictionary map)
    {
        writer.WriteStartObject();

        foreach (DictionaryEntry entry in map)
        {
            writer.WritePropertyName(Convert.ToString(entry.Key, CultureInfo.InvariantCulture)!);
            Write(writer, entry.Value);
        }

        writer.WriteEndObject();
    }

    private static void WriteList(Utf8JsonWriter writer, IEnumerable items)
    {
        writer.WriteStartArray();

        foreach (var item in items)
        {
            Write(writer, item);
        }

        writer.WriteEndArray();
    }

    private static void WriteScalar(Utf8JsonWriter writer, object value)
    {
        switch (value)
        {
            case string text:
                writer.WriteStringValue(text);
                break;

            case bool flag:
                writer.WriteBooleanValue(flag);
                break;

            case double number:
                writer.WriteNumberValue(number);
                break;

            case float number:
                writer.WriteNumberValue(number);
                break;

            case sbyte or byte or short or ushort or int or uint or long or ulong or decimal:
                writer.WriteNumberValue(Convert.ToDecimal(value, CultureInfo.InvariantCulture));
                break;

            case DateTimeOffset time:
                writer.WriteStringValue(time);
                break;

            case DateTime time:
                writer.WriteStringValue(time);
                break;

            case DateOnly day:
                writer.WriteStringValue(day.ToString("O", CultureInfo.InvariantCulture));
                break;

            case Guid id:
                writer.WriteStringValue(id);
                break;

            case byte[] bytes:
                writer.WriteBase64StringValue(bytes);
                break;

            default:
                throw new NotSupportedException($"An open model cannot hold a {value.GetType()}. Give it the value's JSON, as a JsonElement.");
        }
    }
}
