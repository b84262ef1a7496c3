using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.Buffers;

namespace Plait.Calls;

/// <summary>System.Text.Json with the options that one client ends up with.</summary>
internal sealed class JsonCodec
{
    private static readonly ConditionalWeakTable<JsonSerializerContext, JsonSerializerOptions> WebOptionsByContext = [];
    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonCodec> Readers = [];

    [ThreadStatic]
    private static Utf8JsonWriter? _idleWriter;

    private readonly JsonSerializerOptions _options;

    /// <summary>Whether the user has said nothing about JSON.</summary>
    private readonly bool _hasDefaults;
    private JsonCodec? _reader;

    public JsonCodec(JsonSerializerOptions? given, JsonSerializerContext? context, bool contextHasOptions)
    {
        if (given is { TypeInfoResolver: not null })
        {
            _options = given;
        }
        else if (given is not null)
        {
            _options = new JsonSerializerOptions(given) { TypeInfoResolver = context ?? Reflection.Options?.TypeInfoResolver };
        }
        else if (context is null)
        {
            _options = Reflection.Options ?? new JsonSerializerOptions(JsonSerializerDefaults.Web);
        }
        else
        {
            // Adding a bare context must not change the names on the wire.
            _options = contextHasOptions
                ? context.Options
                : WebOptionsByContext.GetValue(context, static resolver => new(JsonSerializerDefaults.Web) { TypeInfoResolver = resolver });
        }

        _hasDefaults = given is null && !(context is not null && contextHasOptions);

        // Until they are read-only, options cache no metadata.
        if (_options.TypeInfoResolver is not null)
        {
            _options.MakeReadOnly();
        }
    }

    public JsonSerializerOptions Options => _options;

    public JsonReaderOptions ReaderOptions => new()
    {
        AllowTrailingCommas = _options.AllowTrailingCommas,
        CommentHandling = _options.ReadCommentHandling,
        MaxDepth = _options.MaxDepth,
    };

    public static string NameOf<T>() => typeof(T).Name.Split('`')[0];

    /// <summary>Such as ", at $.items[2].price", or empty. A path can have a dictionary's keys, which are the server's text.</summary>
    public static string Locate(Exception? error) =>
        error is JsonException { Path: { Length: > 1 } path } ? $", at {PeerText.Printable(Encoding.UTF8.GetBytes(path), maxLength: 200)}" : "";

    public JsonCodec With(Action<JsonSerializerOptions> change)
    {
        var options = new JsonSerializerOptions(_options);
        change(options);
        return new JsonCodec(options, context: null, contextHasOptions: false);
    }

    /// <exception cref="JsonException">The text does not give a value, whatever the reason.</exception>
    public T? Read<T>(ReadOnlySpan<byte> json) => Read(json, ReadingInfo<T>());

    /// <inheritdoc cref="Read{T}(ReadOnlySpan{byte})"/>
    public static T? Read<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> info)
    {
        try
        {
            return JsonSerializer.Deserialize(json, info);
        }
        catch (Exception error) when (error is not JsonException)
        {
            // Such as a constructor that checks its arguments, or a missing discriminator.
            throw new JsonException($"The JSON could not be made into {NameOf<T>()}.", error);
        }
    }

    public void Write<T>(T value, ByteBuffer output) => Write(value, output, _options.WriteIndented);

    public void WriteOnOneLine<T>(T value, ByteBuffer output) => Write(value, output, indented: false);

    public JsonTypeInfo? FindTypeInfo(Type type) => _options.TypeInfoResolver is not null && _options.TryGetTypeInfo(type, out var info) ? info : null;

    /// <summary>Whether reading a value of this type keeps a JSON member of that name. A dictionary or a converter is trusted to.</summary>
    public bool KeepsMember(Type? type, string name)
    {
        if (type is null || FindTypeInfo(type) is not { Kind: JsonTypeInfoKind.Object } info)
        {
            return type is not null;
        }

        return info.Properties.Any(property =>
            property.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            && (property.Set is not null || property.AssociatedParameter is not null || property.ObjectCreationHandling == JsonObjectCreationHandling.Populate));
    }

    public JsonTypeInfo TypeInfo(Type type) => FindTypeInfo(type) ?? throw new InvalidOperationException(
        $"There is no JSON metadata for {type}. Add [JsonSerializable] for it to a JsonSerializerContext, " +
        "and name that in [ApiClient(JsonContext = ...)] or in ApiOptions.Json.");

    /// <summary>By default, an enum is read from its name too, and written as System.Text.Json does.</summary>
    public JsonTypeInfo<T> ReadingInfo<T>()
    {
        _reader ??= _hasDefaults && _options.TypeInfoResolver is not null ? Readers.GetValue(_options, _ => With(EnumReaders.AddTo)) : this;
        return (JsonTypeInfo<T>)_reader.TypeInfo(typeof(T));
    }

    private void Write<T>(T value, ByteBuffer output, bool indented)
    {
        var writer = TakeWriter(output, indented);
        var declared = (JsonTypeInfo<T>)TypeInfo(typeof(T));

        if (value is not null && OwnTypes.AreNeeded(this, declared))
        {
            OwnTypes.Write(this, writer, value, declared);
            writer.Flush();
        }
        else
        {
            JsonSerializer.Serialize(writer, value, declared);
        }

        writer.Reset(Stream.Null);
        _idleWriter = writer;
    }

    private Utf8JsonWriter TakeWriter(ByteBuffer output, bool indented)
    {
        var writer = _idleWriter;
        _idleWriter = null;

        if (writer is null || writer.Options.Encoder != _options.Encoder || writer.Options.Indented != indented)
        {
            return new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = _options.Encoder, Indented = indented });
        }

        writer.Reset(output);
        return writer;
    }

    private static class Reflection
    {
        /// <summary>The web defaults, or null in a trimmed program, which then loses the code behind them.</summary>
        public static JsonSerializerOptions? Options
        {
            [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Guarded by the feature switch.")]
            [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Guarded by the feature switch.")]
            get => JsonSerializer.IsReflectionEnabledByDefault ? JsonSerializerOptions.Web : null;
        }
    }
}
