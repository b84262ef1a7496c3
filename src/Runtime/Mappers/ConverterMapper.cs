using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.CompilerServices;

namespace Plait.Mappers;

/// <summary>Maps a type by a converter that depends on the options, and holds it to the rules that the serializer does.</summary>
internal abstract class ConverterMapper<T> : JsonMapper<T>
{
    private readonly SettingsCache<JsonConverter<T>> _readers;
    private readonly SettingsCache<JsonConverter<T>> _writers;

    protected ConverterMapper()
    {
        _readers = new(settings => Expand(Choose(settings, isReading: true), settings.ReadingOptions));
        _writers = new(settings => Expand(Choose(settings, isReading: false), settings.WritingOptions));
    }

    public sealed override T Read(ref JsonInput json)
    {
        var converter = _readers.For(json.Settings);
        ref var reader = ref json.Reader;

        // Whether a struct's converter is asked for null depends on whether it overrides HandleNull.
        if (json.IsNull && !converter.HandleNull)
        {
            return default(T) is null ? default! : json.ReadBySerializer<T>(converter);
        }

        var (first, depth, consumed) = (reader.TokenType, reader.CurrentDepth, reader.BytesConsumed);
        json.OpaqueStart = reader.TokenStartIndex;
        var value = converter.Read(ref reader, typeof(T), json.Settings.ReadingOptions);

        var isAtEnd = first switch
        {
            JsonTokenType.StartObject => reader.TokenType == JsonTokenType.EndObject && reader.CurrentDepth == depth,
            JsonTokenType.StartArray => reader.TokenType == JsonTokenType.EndArray && reader.CurrentDepth == depth,
            _ => reader.BytesConsumed == consumed,
        };

        if (!isAtEnd)
        {
            throw new JsonException($"The converter '{converter}' read too much or not enough.");
        }

        json.OpaqueStart = JsonInput.Nowhere;
        return value!;
    }

    internal sealed override void Write(JsonOutput json, T value)
    {
        var converter = _writers.For(json.Settings);

        if (value is null && !converter.HandleNull)
        {
            json.Writer.WriteNullValue();
            return;
        }

        var depth = json.Writer.CurrentDepth;
        converter.Write(json.Writer, value, json.Settings.WritingOptions);

        if (json.Writer.CurrentDepth != depth)
        {
            throw new JsonException($"The converter '{converter}' wrote too much or not enough.");
        }
    }

    internal sealed override T ReadKey(ref JsonInput json) =>
        _readers.For(json.Settings).ReadAsPropertyName(ref json.Reader, typeof(T), json.Settings.ReadingOptions);

    internal sealed override void WriteKey(JsonOutput json, T key) =>
        _writers.For(json.Settings).WriteAsPropertyName(json.Writer, key!, json.Settings.WritingOptions);

    /// <summary>Whether the converter is for this very type, and not for what a nullable holds.</summary>
    internal bool Fits(MapperSettings settings) => Choose(settings, isReading: false).CanConvert(typeof(T));

    protected abstract JsonConverter Choose(MapperSettings settings, bool isReading);

    private static JsonConverter<T> Expand(JsonConverter converter, JsonSerializerOptions options)
    {
        var made = converter switch
        {
            _ when !converter.CanConvert(typeof(T)) => null,
            JsonConverterFactory factory => factory.CreateConverter(typeof(T), options),
            _ => converter,
        };

        return made switch
        {
            JsonConverter<T> exact => exact,
            { Type: { } type } when type.IsAssignableFrom(typeof(T)) => new Casting(JsonMetadataServices.CreateValueInfo<T>(options, made)),
            _ => throw new UnmappedException(typeof(T), $"has the converter {converter.GetType()}, which is for another type"),
        };
    }

    /// <summary>For a converter of a base type, such as <see cref="object"/>. Only the serializer can call that.</summary>
    private sealed class Casting(JsonTypeInfo<T> info) : JsonConverter<T>
    {
        public override bool HandleNull => true;

        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            try
            {
                return JsonSerializer.Deserialize(ref reader, info);
            }
            catch (JsonException error)
            {
                // Its path starts at this value.
                throw new JsonException(error.Message.Split(" Path: ")[0], error);
            }
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, value, info);
    }
}

/// <summary>Maps a type or member by the converter that its attribute names.</summary>
/// <param name="create">Makes the converter.</param>
/// <param name="companions">Gives the mappers of the types that it may hand back to the serializer.</param>
internal sealed class AttributeMapper<T>(Func<JsonConverter> create, Func<JsonMapper[]>? companions) : ConverterMapper<T>
{
    protected override JsonConverter Choose(MapperSettings settings, bool isReading)
    {
        if (!settings.HasSerializer && companions is not null)
        {
            MapperResolver.Add(companions());
        }

        return create();
    }
}

/// <summary>A converter on a nullable member may be for the nullable, or for what it holds.</summary>
internal sealed class NullableAttributeMapper<T> : JsonMapper<T?>
    where T : struct
{
    private readonly SettingsCache<JsonMapper<T?>> _choices;

    public NullableAttributeMapper(Func<JsonConverter> create, Func<JsonMapper[]>? companions)
    {
        var whole = new AttributeMapper<T?>(create, companions);
        _choices = new(settings => whole.Fits(settings) ? whole : new NullableMapper<T>(new AttributeMapper<T>(create, companions)));
    }

    public override T? Read(ref JsonInput json) => _choices.For(json.Settings).Read(ref json);

    internal override void Write(JsonOutput json, T? value) => _choices.For(json.Settings).Write(json, value);
}
