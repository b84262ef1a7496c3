using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Plait.Streaming;

namespace Plait.Calls;

/// <summary>Turns the items of a stream into payloads: raw text for a string, and JSON for anything else.</summary>
internal sealed class ItemDecoder<T>(JsonCodec json)
{
    private Dictionary<string, Mapping>? _byEventType;
    private JsonTypeInfo<T>? _typeInfo;

    private delegate T? Decode(JsonCodec json, ItemParser item);

    public bool AllowsNull { get; set; } = Nullable.GetUnderlyingType(typeof(T)) is not null;

    /// <summary>Whether the caller is given each event's name, and so can tell an error for itself.</summary>
    public bool GivesNames { get; set; }

    public bool SkipsUnnamed => _byEventType?.ContainsKey(EventStreamParser.DefaultEventType) == false;

    public void Map<TEvent>(string eventType)
        where TEvent : T
    {
        _byEventType ??= [];
        _byEventType[eventType] = new Mapping(static (json, item) => Read<TEvent>(json, item), IsText: typeof(TEvent) == typeof(string));
    }

    public static bool HasListItems(JsonCodec json) => typeof(T) != typeof(string) && json.FindTypeInfo(typeof(T)) is { Kind: JsonTypeInfoKind.Enumerable };

    /// <summary>Returns false for an item that is skipped.</summary>
    /// <exception cref="ApiException">The item is an error, or cannot be read.</exception>
    public bool TryDecode(StreamConnection connection, [MaybeNullWhen(false)] out T payload)
    {
        var data = connection.Parser.Data;

        // Nearly every item is plain data of the one type, and is spared the questions below.
        if (_typeInfo is null || !IsPlainData(connection, data))
        {
            return TryDecodeAny(connection, out payload);
        }

        JsonException? cause = null;

        try
        {
            payload = JsonCodec.Read(data, _typeInfo)!;

            if (payload is not null || AllowsNull)
            {
                return true;
            }
        }
        catch (JsonException error)
        {
            cause = error;
        }

        SkipOrThrow(connection, cause);
        payload = default;
        return false;
    }

    private bool IsPlainData(StreamConnection connection, ReadOnlySpan<byte> data) =>
        _byEventType is null
        && data is [> (byte)' ', ..]
        && connection.Plan.DeclaredErrors is null
        && (connection.Plan.Reconnects || (connection.Events is not { IsErrorEvent: true } && !ErrorMember.MayBeIn(data)));

    private bool TryDecodeAny(StreamConnection connection, [MaybeNullWhen(false)] out T payload)
    {
        payload = default;
        var item = connection.Parser;
        var name = connection.Events?.EventType ?? EventStreamParser.DefaultEventType;

        Mapping? mapping = null;
        var isWanted = _byEventType is null || _byEventType.TryGetValue(name, out mapping);
        var isText = mapping?.IsText ?? typeof(T) == typeof(string);

        if (IsErrorEvent(connection, name, isTaken: mapping is not null || (isWanted && (isText || GivesNames))))
        {
            throw connection.Failures.Reported(name, item.Data);
        }

        // A gateway gives its error no name, whatever the server behind it would.
        var mayHideError = isWanted ? !isText : name == EventStreamParser.DefaultEventType;
        var hasError = mayHideError && HasErrorMember(connection);

        if (!isWanted)
        {
            return hasError ? throw connection.Failures.Reported(ErrorMember.Name, item.Data) : false;
        }

        // A keep-alive, or an event that only sets the id.
        if (!isText && StreamFormats.IsBlank(item.Data))
        {
            return false;
        }

        var isRead = TryRead(item, mapping, out payload, out var cause);

        if (hasError && !(isRead && json.KeepsMember(payload?.GetType(), ErrorMember.Name)))
        {
            throw connection.Failures.Reported(ErrorMember.Name, item.Data);
        }

        if (!isRead)
        {
            SkipOrThrow(connection, cause);
        }

        return isRead;
    }

    private static bool IsErrorEvent(StreamConnection connection, string name, bool isTaken) =>
        connection.Events is { } events
        && (connection.Plan.DeclaredErrors?.ContainsKey(name) == true || (!connection.Plan.Reconnects && !isTaken && events.IsErrorEvent));

    /// <summary>An array is more often a list of records than a stream, and a record may well tell of an error of its own.</summary>
    private static bool HasErrorMember(StreamConnection connection) =>
        !connection.Plan.Reconnects
        && ErrorMember.IsIn(connection.Parser.Data, mustBeAlone: connection.Parser is JsonArrayParser)
        && connection.Events is not { IsErrorEvent: true };

    /// <summary>To skip a last item that may have been cut would make the stream look whole.</summary>
    private static void SkipOrThrow(StreamConnection connection, JsonException? cause)
    {
        var undecodable = connection.Failures.Undecodable(connection.Parser.Data, JsonCodec.NameOf<T>(), cause);

        if (connection.Plan.Options.OnUndecodable is not { } onUndecodable || connection.Parser.IsUnterminated)
        {
            throw undecodable;
        }

        onUndecodable(undecodable);
    }

    private bool TryRead(ItemParser item, Mapping? mapping, out T payload, out JsonException? cause)
    {
        cause = null;

        try
        {
            payload = (mapping is null ? Read(item) : mapping.Decode(json, item))!;
            return payload is not null || AllowsNull;
        }
        catch (JsonException error)
        {
            payload = default!;
            cause = error;
            return false;
        }
    }

    private T? Read(ItemParser item) =>
        typeof(T) == typeof(string) ? Read<T>(json, item) : JsonCodec.Read(item.Data, _typeInfo ??= json.ReadingInfo<T>());

    private static TPayload? Read<TPayload>(JsonCodec json, ItemParser item)
    {
        var data = item.Data;

        if (typeof(TPayload) != typeof(string))
        {
            return json.Read<TPayload>(data);
        }

        // Strings in a JSON document are read as those strings, without their quotes.
        var isQuoted = item is JsonArrayParser or JsonSequenceParser && data is [(byte)'"' or (byte)'n', ..];
        return (TPayload?)(object?)(isQuoted ? Unquote(data) : Encoding.UTF8.GetString(data));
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

    private sealed record Mapping(Decode Decode, bool IsText);
}
