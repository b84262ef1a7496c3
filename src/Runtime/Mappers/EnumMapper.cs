using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Plait.Mappers;

/// <summary>Maps an enum by a converter in the options, or else by its own, or else as a number.</summary>
/// <param name="own">Makes the converter that the enum's attribute names.</param>
internal sealed class EnumMapper<T>(Func<JsonConverter>? own) : ConverterMapper<T>
    where T : struct, Enum
{
    protected override JsonConverter Choose(MapperSettings settings, bool isReading)
    {
        foreach (var converter in settings.EnumConverters)
        {
            if (converter.CanConvert(typeof(T)))
            {
                return converter;
            }
        }

        if (own is not null)
        {
            return own();
        }

        return isReading && settings.ReadsEnumNames ? new EnumReader<T>(typeof(T), typeof(T)) : JsonMetadataServices.GetEnumConverter<T>(settings.WritingOptions);
    }
}
