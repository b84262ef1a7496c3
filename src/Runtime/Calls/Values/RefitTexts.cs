using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.Serialization;
using System.Text.Json;

namespace Plait.Calls;

/// <summary>The texts of Refit 16, for the values where they are not ours. Each gives null for any other value.</summary>
internal static class RefitTexts
{
    /// <summary>In a route, query, form or part.</summary>
    public static string? Of<T>(T value, string? format) => value switch
    {
        Enum member => MemberValue(member) ?? member.ToString(format),
        _ => format is null ? InHeader(value) : null,
    };

    /// <summary>Refit would use the current culture here.</summary>
    public static string? InHeader<T>(T value) => value switch
    {
        bool or Enum or Uri => value.ToString(),
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString(format: null, CultureInfo.InvariantCulture),
        _ => null,
    };

    /// <summary>Refit reads bytes as JSON. Any other body, which it refuses, is left as it is.</summary>
    public static byte[]? ReadBase64(ReadOnlySpan<byte> body)
    {
        try
        {
            var reader = new Utf8JsonReader(body);
            return reader.Read() && reader.TokenType == JsonTokenType.String && reader.TryGetBytesFromBase64(out var bytes) && !reader.Read() ? bytes : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "The trimmer keeps all fields of an enum.")]
    private static string? MemberValue(Enum member) => member.GetType().GetField(member.ToString())?.GetCustomAttribute<EnumMemberAttribute>()?.Value;
}
