using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Plait.Calls;

/// <summary>Turns the items of a stream into payloads: raw text for a string, and JSON for anything else.</summary>
internal sealed class ItemDecoder<T>(JsonCodec json)
{
    private Dictionary<string, Decode>? _byEventType;
    private JsonTypeInfo<T>? _typeInfo;

    private delegate T? Decode(JsonCodec json, StreamConnection connection);

    public bool AllowsNull { get; set; } = Nullable.GetUnderlyingType(typeof(T)) is not null;

    public void Map<TEvent>(string eventType)
        where TEvent : T
    {
        _byEventType ??= [];
        _byEventType[eventType] = static (json, connection) => Read<TEvent>(json, connection);
    }

    /// <summary>Returns false for an item that is skipped.</summary>
    public bool TryDecode(StreamConnection connection, Action<ApiEventException>? onUndecodable, [MaybeNullWhen(false)] out T payload)
    {
        payload = default;
        Decode? mapped = null;

        if (_byEventType?.TryGetValue(connection.Events!.EventType, out mapped) == false)
        {
            return false;
        }

        JsonException? cause = null;

        try
        {
            payload = (mapped is null ? Read(connection) : mapped(json, connection))!;

            if (payload is not null || AllowsNull)
            {
                return true;
            }
        }
        catch (JsonException error)
        {
            cause = error;
        }

        var undecodable = connection.Undecodable(JsonCodec.NameOf<T>(), cause);
        (onUndecodable ?? throw undecodable)(undecodable);
        return false;
    }

    private T? Read(StreamConnection connection) =>
        typeof(T) == typeof(string) ? Read<T>(json, connection) : JsonCodec.Read(connection.Data, _typeInfo ??= json.TypeInfo<T>());

    private static TPayload? Read<TPayload>(JsonCodec json, StreamConnection connection)
    {
        var data = connection.Data;

        if (typeof(TPayload) != typeof(string))
        {
            return json.Read<TPayload>(data);
        }

        // An array of strings is read as those strings, without their quotes.
        return (TPayload?)(object?)(connection.IsJsonArray && data is [(byte)'"' or (byte)'n', ..] ? Unquote(data) : Encoding.UTF8.GetString(data));
    }

    private static string? Unquote(ReadOnlySpan<byte> token)
    {
        var reader = new Utf8JsonReader(token);
        reader.Read();

        try
        {
            return reader.GetString();
        }
        catch (InvalidOperationException error)
        {
            throw new JsonException(error.Message, error);
        }
    }
}
