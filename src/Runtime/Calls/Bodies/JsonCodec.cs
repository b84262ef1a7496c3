using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.Buffers;
using Plait.Mappers;

namespace Plait.Calls;

/// <summary>System.Text.Json with the options that one client ends up with.</summary>
internal sealed class JsonCodec
{
    private readonly JsonSerializerOptions _options;

    /// <summary>Whether the user has said nothing about JSON.</summary>
    private readonly bool _hasDefaults;
    private JsonCodec? _reader;

    private JsonCodec(JsonSerializerOptions? given, JsonSerializerContext? context, bool contextHasOptions)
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
            _options = contextHasOptions ? context.Options : new(JsonSerializerDefaults.Web) { TypeInfoResolver = context };
        }

        _hasDefaults = given is null && !(context is not null && contextHasOptions);

        // Until they are read-only, options cache no metadata.
        if (_options.TypeInfoResolver is not null)
        {
            _options.MakeReadOnly();
        }

        // The generator has judged the interface's context, and gives no mapper that would differ from it.
        if (given?.TypeInfoResolver is null || (context is null && IsPlainReflection(given.TypeInfoResolver)))
        {
            MapperSettings = MapperSettings.For(_options, readsEnumNames: _hasDefaults, () => Reader._options);
        }
    }

    public static JsonCodec Default => field ??= new JsonCodec(given: null, context: null, contextHasOptions: false);

    public JsonSerializerOptions Options => _options;

    /// <summary>Null if the options leave every type to the serializer.</summary>
    public MapperSettings? MapperSettings { get; }

    public JsonReaderOptions ReaderOptions => MapperSettings.ReaderOptionsOf(_options);

    /// <summary>By default, an enum is read from its name too, and written as System.Text.Json does.</summary>
    private JsonCodec Reader => _reader ??= _hasDefaults && _options.TypeInfoResolver is not null ? With(EnumReaders.AddTo) : this;

    /// <summary>Clients with no options of their own share a codec, and with it the metadata that it has built.</summary>
    public static JsonCodec For(JsonSerializerOptions? given, JsonSerializerContext? context, bool contextHasOptions) => (given, context) switch
    {
        (null, null) => Default,
        (null, _) => Shared.ByContext.GetOrAdd(context, static (key, hasOptions) => new JsonCodec(given: null, key, hasOptions), contextHasOptions),
        (_, null) when given.IsReadOnly || RefitDefaults.IsShared(given) => Shared.ByOptions.GetOrAdd(given, static key => new JsonCodec(key, context: null, contextHasOptions: false)),
        _ => new JsonCodec(given, context, contextHasOptions),
    };

    /// <summary>For what a model's own code throws, such as a constructor that checks its arguments, or for a missing discriminator.</summary>
    public static JsonException NotMade<T>(Exception cause) => new($"The JSON could not be made into {NameOf<T>()}.", cause);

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
    public T? Read<T>(ReadOnlySpan<byte> json)
    {
        var info = (JsonTypeInfo<T>)Reader.TypeInfo(typeof(T));

        try
        {
            return JsonSerializer.Deserialize(json, info);
        }
        catch (Exception error) when (error is not JsonException)
        {
            throw NotMade<T>(error);
        }
    }

    public void Write<T>(T value, ByteBuffer output, bool indented)
    {
        var declared = (JsonTypeInfo<T>)TypeInfo(typeof(T));
        var writer = JsonWriters.Take(output, _options, indented);

        if (value is not null && OwnTypes.AreNeeded(this, declared))
        {
            OwnTypes.Write(this, writer, value, declared);
        }
        else
        {
            JsonSerializer.Serialize(writer, value, declared);
        }

        JsonWriters.Finish(writer);
    }

    public JsonTypeInfo? FindTypeInfo(Type type) => _options.TypeInfoResolver is not null && _options.TryGetTypeInfo(type, out var info) ? info : null;

    /// <summary>Whether reading a value of this type keeps a JSON member of that name. A dictionary or a converter is trusted to.</summary>
    public bool KeepsMember(Type type, string name)
    {
        if (FindTypeInfo(type) is not { Kind: JsonTypeInfoKind.Object } info)
        {
            return true;
        }

        return info.Properties.Any(property =>
            property.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            && (property.Set is not null || property.AssociatedParameter is not null || property.ObjectCreationHandling == JsonObjectCreationHandling.Populate));
    }

    public JsonTypeInfo TypeInfo(Type type) => FindTypeInfo(type) ?? throw new InvalidOperationException(
        $"There is no JSON metadata for {type}. Add [JsonSerializable] for it to a JsonSerializerContext, " +
        "and name that in [ApiClient(JsonContext = ...)] or in ApiOptions.Json.");

    /// <summary>Options that have been used for anything else have this resolver.</summary>
    private static bool IsPlainReflection(IJsonTypeInfoResolver resolver) =>
        JsonSerializer.IsReflectionEnabledByDefault && resolver is DefaultJsonTypeInfoResolver { Modifiers.Count: 0 } && resolver.GetType() == typeof(DefaultJsonTypeInfoResolver);

    private static class Shared
    {
        public static readonly ConditionalWeakTable<JsonSerializerContext, JsonCodec> ByContext = [];
        public static readonly ConditionalWeakTable<JsonSerializerOptions, JsonCodec> ByOptions = [];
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
