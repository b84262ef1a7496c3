using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Plait.Calls;

/// <summary>Reads an enum from its number or any of its names. JsonStringEnumConverter does not know [EnumMember].</summary>
internal sealed class EnumReaders : JsonConverterFactory
{
    public static void AddTo(JsonSerializerOptions options)
    {
        if (RuntimeFeature.IsDynamicCodeSupported)
        {
            options.Converters.Add(new EnumReaders());
        }
        else
        {
            AddToProperties(options);
        }
    }

    /// <summary>
    /// A native program cannot make a converter of the enum's own type, and code that asks the options for one casts it to
    /// that. Nothing asks for a property's.
    /// </summary>
    public static void AddToProperties(JsonSerializerOptions options) => options.TypeInfoResolver = options.TypeInfoResolver!.WithAddedModifier(static info =>
    {
        foreach (var property in info.Properties.Where(property => property.CustomConverter is null))
        {
            var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            property.CustomConverter = IsPlainEnum(type) ? new Reader<object>(type, property.PropertyType) : null;
        }
    });

    public override bool CanConvert(Type typeToConvert) => IsPlainEnum(typeToConvert);

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Guarded by AddTo.")]
    [UnconditionalSuppressMessage("Trimming", "IL2071", Justification = "The reader asks nothing of its type argument.")]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Reader<>).MakeGenericType(typeToConvert), typeToConvert, typeToConvert)!;

    /// <summary>Our converter would outrank the enum's own.</summary>
    private static bool IsPlainEnum(Type type) => type.IsEnum && !type.IsDefined(typeof(JsonConverterAttribute), inherit: false);

    /// <param name="type">The enum.</param>
    /// <param name="declared">That, or its nullable form.</param>
    private sealed class Reader<T>(Type type, Type declared) : JsonConverter<T>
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
}
