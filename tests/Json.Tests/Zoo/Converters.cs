using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Plait.Tests.Zoo;

public sealed record Converted(
    OwnerId Owner,
    OwnerId? Previous,
    Dictionary<OwnerId, int>? ByOwner,
    Maybe<Pet> Pet,
    Maybe<List<int>> Scores,
    Payment? Payment,
    [property: JsonConverter(typeof(UnixSeconds))] DateTimeOffset At,
    [property: JsonConverter(typeof(UnixSeconds))] DateTimeOffset? Until,
    [property: JsonConverter(typeof(EmptyForNull))] string? Note,
    [property: JsonConverter(typeof(Careless))] int Count);

[JsonConverter(typeof(Converter))]
public readonly record struct OwnerId(int Value)
{
    private sealed class Converter : JsonConverter<OwnerId>
    {
        public override OwnerId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? new OwnerId(-1) : new OwnerId(reader.GetInt32());

        public override void Write(Utf8JsonWriter writer, OwnerId value, JsonSerializerOptions options) => writer.WriteNumberValue(value.Value);

        public override OwnerId ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(int.Parse(reader.GetString()!, CultureInfo.InvariantCulture));

        public override void WriteAsPropertyName(Utf8JsonWriter writer, OwnerId value, JsonSerializerOptions options) =>
            writer.WritePropertyName(value.Value.ToString(CultureInfo.InvariantCulture));
    }
}

[JsonConverter(typeof(MaybeConverters))]
public readonly record struct Maybe<T>(bool IsSet, T? Value);

public sealed class MaybeConverters : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsGenericType && typeToConvert.GetGenericTypeDefinition() == typeof(Maybe<>);

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Converter<>).MakeGenericType(typeToConvert.GenericTypeArguments))!;

    private sealed class Converter<T> : JsonConverter<Maybe<T>>
    {
        public override Maybe<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(IsSet: true, JsonSerializer.Deserialize<T>(ref reader, options));

        public override void Write(Utf8JsonWriter writer, Maybe<T> value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, value.Value, options);
    }
}

[JsonConverter(typeof(PaymentConverter))]
public abstract record Payment;

public sealed record Card(string Number) : Payment;

public sealed record Cash(decimal Amount) : Payment;

public sealed class PaymentConverter : JsonConverter<Payment>
{
    public override Payment? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var element = JsonElement.ParseValue(ref reader);
        return element.TryGetProperty("number", out _) ? element.Deserialize<Card>(options) : (Payment?)element.Deserialize<Cash>(options);
    }

    public override void Write(Utf8JsonWriter writer, Payment value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, value, value.GetType(), options);
}

public sealed class UnixSeconds : JsonConverter<DateTimeOffset>
{
    public override bool HandleNull => false;

    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        DateTimeOffset.FromUnixTimeSeconds(reader.GetInt64());

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) => writer.WriteNumberValue(value.ToUnixTimeSeconds());
}

public sealed class EmptyForNull : JsonConverter<string>
{
    public override bool HandleNull => true;

    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetString() ?? "";

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value ?? "");
}

/// <summary>Reads too little of an object or an array, and too much after true.</summary>
public sealed class Careless : JsonConverter<int>
{
    public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType switch
    {
        JsonTokenType.Number => reader.GetInt32(),
        JsonTokenType.True => reader.Read() ? 1 : 0,
        JsonTokenType.String => throw new JsonException("No text."),
        _ => 0,
    };

    public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) => writer.WriteNumberValue(value);
}

public sealed record Lenient(
    [property: JsonConverter(typeof(OneOrMany<string>))] List<string>? Names,
    [property: JsonConverter(typeof(OneOrMany<Pet>))] List<Pet>? Pets,
    [property: JsonConverter(typeof(AnyText))] string? Code,
    [property: JsonConverter(typeof(ByMembers))] Shape? Shape);

public sealed class OneOrMany<T> : JsonConverter<List<T>>
{
    public override List<T>? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.StartArray ? JsonSerializer.Deserialize<List<T>>(ref reader, options) : [JsonSerializer.Deserialize<T>(ref reader, options)!];

    public override void Write(Utf8JsonWriter writer, List<T> value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, value, options);
}

public sealed class AnyText : JsonConverter<object>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert == typeof(string);

    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => JsonElement.ParseValue(ref reader).ToString();

    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) => writer.WriteStringValue((string)value);
}

public sealed class ByMembers : JsonConverter<Shape>
{
    public override Shape? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        JsonElement? element = JsonElement.ParseValue(ref reader);
        var type = element.Value.GetRawText().Contains("radius", StringComparison.OrdinalIgnoreCase) ? typeof(Circle) : typeof(Square);
        return (Shape?)element?.Deserialize(type, options);
    }

    public override void Write(Utf8JsonWriter writer, Shape value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, value, value.GetType(), options);
}
