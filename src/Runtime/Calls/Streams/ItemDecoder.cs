using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using Plait.CompilerServices;
using Plait.Streaming;

namespace Plait.Calls;

/// <summary>Turns the items of a stream into payloads: raw text for a string, and JSON for anything else.</summary>
internal sealed class ItemDecoder<T>(ApiCall call)
{
    private readonly TypedJson<T> _json = call.JsonReader<T>();
    private Dictionary<string, Mapping>? _byEventType;

    public bool AllowsNull { get; set; } = Nullable.GetUnderlyingType(typeof(T)) is not null;

    /// <summary>Whether the caller is given each event's name, and so can tell an error for itself.</summary>
    public bool GivesNames { get; set; }

    public bool SkipsUnnamed => _byEventType?.ContainsKey(EventStreamParser.DefaultEventType) == false;

    public void Map<TEvent>(string eventType)
        where TEvent : T
    {
        _byEventType ??= [];
        _byEventType[eventType] = new Mapping<TEvent>(call.JsonReader<TEvent>());
    }

    public static bool HasListItems(ApiCall call) => typeof(T) != typeof(string) && call.JsonReader<T>().IsList;

    /// <summary>Returns false for an item that is skipped.</summary>
    /// <exception cref="ApiException">The item is an error, or cannot be read.</exception>
    public bool TryDecode(StreamConnection connection, [MaybeNullWhen(false)] out T payload)
    {
        var data = connection.Parser.Data;

        // Nearly every item is plain data of the one type, and is spared the questions below.
        if (typeof(T) == typeof(string) || !IsPlainData(connection, data))
        {
            return TryDecodeAny(connection, out payload);
        }

        JsonException? cause = null;

        try
        {
            payload = _json.Read(data)!;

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

        // A keep-alive, or an event that only sets the id. An error with no data can be no item, but is no less an error.
        if (!isText && StreamFormats.IsBlank(item.Data))
        {
            return IsErrorEvent(connection, name, isTaken: false) ? throw connection.Failures.Reported(name, item.Data) : false;
        }

        var isRead = TryRead(item, mapping, out payload, out var cause);

        if (hasError && !(isRead && (mapping?.KeepsError(payload) ?? _json.KeepsMember(payload, ErrorMember.Name))))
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
            payload = (mapping is null ? Read(_json, item) : mapping.Decode(item))!;
            return payload is not null || AllowsNull;
        }
        catch (JsonException error)
        {
            payload = default!;
            cause = error;
            return false;
        }
    }

    private static TPayload? Read<TPayload>(TypedJson<TPayload> json, ItemParser item)
    {
        var data = item.Data;

        if (typeof(TPayload) != typeof(string))
        {
            return json.Read(data);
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

    /// <summary>How the events of one name are read.</summary>
    private abstract class Mapping
    {
        public abstract bool IsText { get; }

        public abstract T? Decode(ItemParser item);

        public abstract bool KeepsError(T? payload);
    }

    private sealed class Mapping<TEvent>(TypedJson<TEvent> json) : Mapping
        where TEvent : T
    {
        public override bool IsText => typeof(TEvent) == typeof(string);

        public override T? Decode(ItemParser item) => Read(json, item);

        public override bool KeepsError(T? payload) => json.KeepsMember((TEvent?)payload, ErrorMember.Name);
    }
}
