using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.Buffers;

namespace Plait.Calls;

/// <summary>System.Text.Json with the options that one client ends up with.</summary>
internal sealed class JsonCodec
{
    private static readonly ConditionalWeakTable<JsonSerializerContext, JsonSerializerOptions> WebOptionsByContext = [];

    [ThreadStatic]
    private static Utf8JsonWriter? _idleWriter;

    private readonly JsonSerializerOptions _options;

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

        // Until they are read-only, options cache no metadata.
        if (_options.TypeInfoResolver is not null)
        {
            _options.MakeReadOnly();
        }
    }

    public JsonReaderOptions ReaderOptions => new()
    {
        AllowTrailingCommas = _options.AllowTrailingCommas,
        CommentHandling = _options.ReadCommentHandling,
        MaxDepth = _options.MaxDepth,
    };

    public static string NameOf<T>() => typeof(T).Name.Split('`')[0];

    /// <exception cref="JsonException">The text does not give a value, whatever the reason.</exception>
    public T? Read<T>(ReadOnlySpan<byte> json) => Read(json, TypeInfo<T>());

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

    private void Write<T>(T value, ByteBuffer output, bool indented)
    {
        var writer = TakeWriter(output, indented);
        var declared = TypeInfo<T>();

        // Written as the interface or abstract class that it is declared as, a value would silently lose properties.
        if (typeof(T).IsAbstract
            && declared is { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null }
            && value is not null
            && _options.TryGetTypeInfo(value.GetType(), out var actual))
        {
            JsonSerializer.Serialize(writer, value, actual);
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

    public JsonTypeInfo<T> TypeInfo<T>()
    {
        if (FindTypeInfo(typeof(T)) is { } info)
        {
            return (JsonTypeInfo<T>)info;
        }

        throw new InvalidOperationException(
            $"There is no JSON metadata for {typeof(T)}. Add [JsonSerializable] for it to a JsonSerializerContext, " +
            "and name that in [ApiClient(JsonContext = ...)] or in ApiOptions.Json.");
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
