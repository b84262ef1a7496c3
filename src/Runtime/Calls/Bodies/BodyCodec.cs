using System.Text;
using System.Text.Json;
using Plait.Buffers;
using Plait.CompilerServices;
using Plait.Protocol;

namespace Plait.Calls;

/// <summary>Turns values into bodies and back, by the user's serializer or else as JSON.</summary>
internal static class BodyCodec
{
    public const string JsonType = "application/json; charset=utf-8";

    /// <summary>Returns the content type of what it wrote.</summary>
    public static string Write<T>(ApiCall call, T value, ByteBuffer output)
    {
        if (call.Endpoint.Options.Serializer is not { } serializer)
        {
            call.JsonWriter<T>().Write(value, output);
            return JsonType;
        }

        var contentType = serializer.ContentType;
        HeaderBuilder.CheckValue("Content-Type"u8, Encoding.UTF8.GetBytes(contentType), nameof(serializer));

        using var stream = new MemoryStream();
        serializer.Serialize(stream, value);
        output.Write(stream.ToArray());
        return contentType;
    }

    /// <summary>Returns false for a body that is blank, or holds null.</summary>
    /// <exception cref="FormatException">The body cannot be read as that type. The inner exception, if any, says why.</exception>
    public static bool TryRead<T>(ApiCall call, ReadOnlySpan<byte> body, FieldList fields, out T? value)
    {
        value = default;

        if (body.IsEmpty)
        {
            return false;
        }

        if (call.Endpoint.Options.Serializer is { } serializer)
        {
            value = Deserialize<T>(serializer, body, fields);
            return value is not null;
        }

        var json = TextBodies.ToUtf8(body, fields);

        if (!json.ContainsAnyExcept(" \t\r\n"u8))
        {
            return false;
        }

        try
        {
            value = call.JsonReader<T>().Read(json);
            return value is not null;
        }
        catch (JsonException error)
        {
            return MediaType.Of(fields).Name is "text/plain" or "" && TryReadPlainText(call.JsonReader<T>(), json, out value)
                ? true
                : throw new FormatException($"is not JSON that reads as {JsonCodec.NameOf<T>()}{JsonCodec.Locate(error)}", error);
        }
    }

    /// <summary>A JSON string loses its quotes and escapes. Text of another type is what a server gives in its place when asked.</summary>
    /// <exception cref="FormatException">The body is JSON, but no string.</exception>
    public static string? Unquote(string text, FieldList fields)
    {
        var type = MediaType.Of(fields);

        if (!type.IsJson && !(type.Name == "" && text is ['"', .., '"']))
        {
            return text;
        }

        try
        {
            var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text));
            reader.Read();
            var value = reader.GetString();
            reader.Read();
            return value;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException("is not a JSON string", error);
        }
    }

    /// <summary>A value that a server wrote with its ToString, such as a Guid, True or 2026-01-02, is that value's JSON string.</summary>
    private static bool TryReadPlainText<T>(TypedJson<T> json, ReadOnlySpan<byte> body, out T? value)
    {
        var type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        var text = Encoding.UTF8.GetString(body).Trim();
        value = default;

        // These would take any text, an error page too.
        if (!type.IsValueType || type == typeof(JsonElement))
        {
            return false;
        }

        var asJson = text switch
        {
            _ when type == typeof(bool) && bool.TryParse(text, out var flag) => flag ? "true" : "false",
            _ when type == typeof(Guid) && Guid.TryParse(text, out var id) => $"\"{id}\"",
            _ => $"\"{JsonEncodedText.Encode(text)}\"",
        };

        try
        {
            value = json.Read(Encoding.UTF8.GetBytes(asJson));
            return value is not null;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static T? Deserialize<T>(BodySerializer serializer, ReadOnlySpan<byte> body, FieldList fields)
    {
        try
        {
            using var source = new MemoryStream(body.ToArray(), writable: false);
            return serializer.Deserialize<T>(source, fields.GetString("content-type"u8));
        }
        catch (Exception error)
        {
            throw new FormatException($"cannot be read as {JsonCodec.NameOf<T>()} by {serializer.GetType().Name}", error);
        }
    }
}
