using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Tries an attribute's Format on a sample of its type, where the compiler's own runtime has that type.</summary>
internal static class Formats
{
    public static void Check(AttributeData? attribute, ITypeSymbol type, Findings findings)
    {
        var formatted = (type.IsValueList() ? type.ElementType()! : type).WithoutNullable();

        if (attribute?.String("Format") is not { } format || SampleOf(formatted) is not { } sample)
        {
            return;
        }

        try
        {
            // In an editor on .NET Framework, integers lack the formats B and R.
            _ = sample.ToString(sample is int && format.Value is ['B' or 'b' or 'R' or 'r', ..] ? "D" : format.Value, CultureInfo.InvariantCulture);
        }
        catch (FormatException)
        {
            findings.Reject(SignatureRules.InvalidAttributeValue, format.Location, $"'{format.Value}' is no format for '{formatted.ToShortName()}'; see that type's ToString");
        }
    }

    private static IFormattable? SampleOf(ITypeSymbol type) => type switch
    {
        { SpecialType: >= SpecialType.System_SByte and <= SpecialType.System_UInt64 } => 1,
        { SpecialType: SpecialType.System_Single or SpecialType.System_Double } => 1.0,
        { SpecialType: SpecialType.System_DateTime } => DateTime.MinValue,
        _ when type.Is("System", "DateTimeOffset") => DateTimeOffset.MinValue,
        _ when type.Is("System", "TimeSpan") => TimeSpan.Zero,
        _ when type.Is("System", "Guid") => Guid.Empty,
        _ => null,
    };
}
