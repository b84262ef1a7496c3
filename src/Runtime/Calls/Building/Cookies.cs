using System.Globalization;
using System.Text;

namespace Plait.Calls;

/// <summary>Writes the Cookie header (RFC 6265 §4.2).</summary>
internal static class Cookies
{
    public static string Append(string? header, string name, string value) => header is null ? $"{name}={value}" : $"{header}; {name}={value}";

    /// <summary>Escapes only what is no cookie-octet (§4.1.1), so that a value which a server set goes back as it came.</summary>
    public static string Escape(ReadOnlySpan<byte> value)
    {
        var text = new StringBuilder();

        foreach (var octet in value)
        {
            var isPlain = octet is > 0x20 and < 0x7F and not ((byte)'"' or (byte)',' or (byte)';' or (byte)'\\');
            text.Append(isPlain ? $"{(char)octet}" : string.Create(CultureInfo.InvariantCulture, $"%{octet:X2}"));
        }

        return text.ToString();
    }
}
