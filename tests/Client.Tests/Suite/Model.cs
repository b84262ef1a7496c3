using System.Globalization;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace Plait.Tests;

public sealed record Pet(int Id, string Name);

public enum Size
{
    Small,

    [JsonStringEnumMemberName("x-large")]
    ExtraLarge,

    [EnumMember(Value = "two words")]
    TwoWords,
}

public readonly record struct PetId(double Value) : IFormattable
{
    public string ToString(string? format, IFormatProvider? formatProvider) => "pet-" + Value.ToString(format, formatProvider);
}

/// <summary>Runs the rest of a test in a culture that writes numbers and dates differently.</summary>
internal static class OddCulture
{
    public static void Use()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NegativeSign = "−";
        culture.DateTimeFormat.TimeSeparator = ".";
        CultureInfo.CurrentCulture = culture;
    }
}
