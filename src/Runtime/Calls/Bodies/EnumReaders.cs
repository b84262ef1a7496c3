using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.Mappers;

namespace Plait.Calls;

/// <summary>Has the serializer read enums as mappers do.</summary>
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
            property.CustomConverter = IsPlainEnum(type) ? new EnumReader<object>(type, property.PropertyType) : null;
        }
    });

    public override bool CanConvert(Type typeToConvert) => IsPlainEnum(typeToConvert);

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Guarded by AddTo.")]
    [UnconditionalSuppressMessage("Trimming", "IL2071", Justification = "The reader asks nothing of its type argument.")]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(EnumReader<>).MakeGenericType(typeToConvert), typeToConvert, typeToConvert)!;

    /// <summary>Our converter would outrank the enum's own.</summary>
    private static bool IsPlainEnum(Type type) => type.IsEnum && !type.IsDefined(typeof(JsonConverterAttribute), inherit: false);
}
