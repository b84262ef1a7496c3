using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Plait.Mappers;

/// <summary>Reads an enum from its number or any of its names. JsonStringEnumConverter does not know [EnumMember].</summary>
/// <param name="type">The enum.</param>
/// <param name="declared">That, or its nullable form.</param>
internal sealed class EnumReader<T>(Type type, Type declared) : JsonConverter<T>
{
    private readonly TypeCode _number = Type.GetTypeCode(type);

    public override bool CanConvert(Type typeToConvert) => typeToConvert == declared;

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType switch
    {
        JsonTokenType.String => Parse(reader.GetString()!),
        JsonTokenType.Number => ReadNumber(ref reader),
        _ => throw new JsonException(),
    };

    public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Parse(reader.GetString()!);

    /// <summary>For a user's converter that writes with the options that it was given to read with.</summary>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteRawValue(Enum.Format(type, value!, "D"));

    private T Parse(string text) => (T)(EnumNames.Parse(type, text) ?? throw new JsonException());

    private T ReadNumber(ref Utf8JsonReader reader) => _number switch
    {
        TypeCode.SByte => From(reader.GetSByte()),
        TypeCode.Byte => From(reader.GetByte()),
        TypeCode.Int16 => From(reader.GetInt16()),
        TypeCode.UInt16 => From(reader.GetUInt16()),
        TypeCode.Int32 => From(reader.GetInt32()),
        TypeCode.UInt32 => From(reader.GetUInt32()),
        TypeCode.Int64 => From(reader.GetInt64()),
        _ => From(reader.GetUInt64()),
    };

    private T From<TNumber>(TNumber number)
        where TNumber : struct =>
        typeof(T).IsValueType ? Unsafe.As<TNumber, T>(ref number) : (T)Enum.ToObject(type, number);
}
