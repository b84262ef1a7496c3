using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Plait.Mappers;

/// <summary>Enums as Refit 16 has them in JSON, whatever converter they name themselves.</summary>
internal sealed class RefitEnumConverters : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) => (Nullable.GetUnderlyingType(typeToConvert) ?? typeToConvert).IsEnum;

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Generated JSON makes its converters without this.")]
    [UnconditionalSuppressMessage("Trimming", "IL2071", Justification = "The converters ask only for an enum.")]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) => (JsonConverter)Activator.CreateInstance(
        Nullable.GetUnderlyingType(typeToConvert) is { } inner
            ? typeof(RefitNullableEnumConverter<>).MakeGenericType(inner)
            : typeof(RefitEnumConverter<>).MakeGenericType(typeToConvert))!;
}

/// <summary>Writes a member's name with its first letter in lower case, and any other value as its number.</summary>
internal sealed class RefitEnumConverter<T> : JsonConverter<T>
    where T : struct, Enum
{
    private readonly EnumReader<T> _reader = new(typeof(T), typeof(T));
    private readonly Dictionary<T, string> _names = [];

    [UnconditionalSuppressMessage("Trimming", "IL2090", Justification = "The trimmer keeps all fields of an enum.")]
    public RefitEnumConverter()
    {
        foreach (var member in typeof(T).GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            _names[Enum.Parse<T>(member.Name)] =
                member.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name ?? char.ToLowerInvariant(member.Name[0]) + member.Name[1..];
        }
    }

    /// <summary>Whether the reader is at what stands for null in a nullable enum.</summary>
    public static bool IsBlank(ref Utf8JsonReader reader) => reader.TokenType == JsonTokenType.String && string.IsNullOrWhiteSpace(reader.GetString());

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => _reader.Read(ref reader, typeToConvert, options);

    public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        _reader.ReadAsPropertyName(ref reader, typeToConvert, options);

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        if (_names.TryGetValue(value, out var name))
        {
            writer.WriteStringValue(name);
        }
        else
        {
            _reader.Write(writer, value, options);
        }
    }

    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WritePropertyName(_names.GetValueOrDefault(value) ?? value.ToString("D"));
}

internal sealed class RefitNullableEnumConverter<T> : JsonConverter<T?>
    where T : struct, Enum
{
    private readonly RefitEnumConverter<T> _inner = new();

    public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        RefitEnumConverter<T>.IsBlank(ref reader) ? null : _inner.Read(ref reader, typeof(T), options);

    public override void Write(Utf8JsonWriter writer, T? value, JsonSerializerOptions options) => _inner.Write(writer, value!.Value, options);
}
