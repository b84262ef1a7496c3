using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.CompilerServices;

namespace Plait.Mappers;

internal sealed class StringMapper : JsonMapper<string?>
{
    public static readonly StringMapper Instance = new();

    public override string? Read(ref JsonInput json) => json.ReadString();

    internal override void Write(JsonOutput json, string? value) => json.Writer.WriteStringValue(value);

    internal override string ReadKey(ref JsonInput json) => json.Reader.GetString()!;

    internal override void WriteKey(JsonOutput json, string? key) =>
        json.Writer.WritePropertyName(json.Settings.KeyPolicy is { } policy ? policy.ConvertName(key!) : key!);
}

/// <summary>Maps a type by the platform's own converter.</summary>
internal class PlatformMapper<T>(JsonConverter<T> converter) : JsonMapper<T>
{
    private readonly bool _handlesNull = converter.HandleNull;

    public override T Read(ref JsonInput json)
    {
        if (json.IsNull && default(T) is null && !_handlesNull)
        {
            return default!;
        }

        json.OpaqueStart = json.Reader.TokenStartIndex;
        var value = converter.Read(ref json.Reader, typeof(T), json.Settings.ReadingOptions);
        json.OpaqueStart = JsonInput.Nowhere;
        return value!;
    }

    internal override void Write(JsonOutput json, T value)
    {
        if (value is null)
        {
            json.Writer.WriteNullValue();
        }
        else
        {
            converter.Write(json.Writer, value, json.Settings.WritingOptions);
        }
    }

    internal sealed override T ReadKey(ref JsonInput json) => converter.ReadAsPropertyName(ref json.Reader, typeof(T), json.Settings.ReadingOptions);

    internal sealed override void WriteKey(JsonOutput json, T key) => converter.WriteAsPropertyName(json.Writer, key!, json.Settings.WritingOptions);

    internal sealed override JsonTypeInfo ToTypeInfo(JsonSerializerOptions options, MapperSettings settings) =>
        JsonMetadataServices.CreateValueInfo<T>(options, converter);
}

/// <summary>A number may come in quotes, which only the serializer knows how to tell its converter.</summary>
internal sealed class NumberMapper<T>(JsonConverter<T> converter) : PlatformMapper<T>(converter)
{
    private SettingsCache<JsonTypeInfo<T>>? _infos;

    public override T Read(ref JsonInput json)
    {
        if (json.Reader.TokenType != JsonTokenType.String)
        {
            return base.Read(ref json);
        }

        _infos ??= new(settings => (JsonTypeInfo<T>)ToTypeInfo(settings.ReadingOptions, settings));
        return json.ReadBySerializer(_infos.For(json.Settings));
    }
}

/// <summary>An <see cref="object"/> is read as a <see cref="JsonElement"/>, and written as the type that it turns out to have.</summary>
internal sealed class UntypedMapper() : PlatformMapper<object?>(JsonMetadataServices.ObjectConverter)
{
    public override object? Read(ref JsonInput json) =>
        json.Settings.InfersObjects && !json.IsNull ? RefitObjectConverter.ReadValue(ref json.Reader) : base.Read(ref json);

    internal override void Write(JsonOutput json, object? value)
    {
        try
        {
            JsonSerializer.Serialize(json.Writer, value, json.Settings.WritingOptions.GetTypeInfo(typeof(object)));
        }
        catch (JsonException error) when (error.Path is not null)
        {
            throw MappedDocuments.AsPart(error);
        }
    }
}

internal sealed class NullableMapper<T>(JsonMapper<T> inner) : JsonMapper<T?>
    where T : struct
{
    internal override bool IsList => inner.IsList;

    public override T? Read(ref JsonInput json) => inner.IsNull(ref json) ? null : inner.Read(ref json);

    internal override void Write(JsonOutput json, T? value)
    {
        if (value is { } present)
        {
            inner.Write(json, present);
        }
        else
        {
            json.Writer.WriteNullValue();
        }
    }

    internal override bool Keeps(T? value, string name, MapperSettings settings) => inner.Keeps(value.GetValueOrDefault(), name, settings);
}
