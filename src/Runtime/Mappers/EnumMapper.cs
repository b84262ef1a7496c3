using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.CompilerServices;

namespace Plait.Mappers;

/// <summary>Maps an enum by a converter in the options, or else by its own, or else as a number.</summary>
/// <param name="own">Makes the converter that the enum's attribute names.</param>
internal sealed class EnumMapper<T>(Func<JsonConverter>? own) : ConverterMapper<T>
    where T : struct, Enum
{
    internal override bool IsNull(ref JsonInput json) => json.IsNull || (json.Settings.ReadsBlankEnums && RefitEnumConverter<T>.IsBlank(ref json.Reader));

    protected override JsonConverter Choose(MapperSettings settings, bool isReading)
    {
        foreach (var converter in settings.EnumConverters)
        {
            if (converter.CanConvert(typeof(T)))
            {
                return converter is RefitEnumConverters ? new RefitEnumConverter<T>() : converter;
            }
        }

        if (own is not null)
        {
            return own();
        }

        return isReading && settings.ReadsEnumNames ? new EnumReader<T>(typeof(T), typeof(T)) : JsonMetadataServices.GetEnumConverter<T>(settings.WritingOptions);
    }
}
