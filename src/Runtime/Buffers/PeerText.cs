using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Plait.Buffers;

/// <summary>Turns bytes that a peer chose into strings.</summary>
internal static class PeerText
{
    /// <summary>HTTP gives field values no encoding (RFC 9110 §5.5). UTF-8 is usual, and Latin-1 loses nothing.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Encoding.Latin1.GetString(bytes);

    /// <summary>A short form for a message or a log, in which nothing can start a new line or steer a terminal.</summary>
    public static string Printable(ReadOnlySpan<byte> bytes, int maxLength = 200)
    {
        var text = new StringBuilder();

        foreach (var octet in bytes[..Math.Min(bytes.Length, maxLength)])
        {
            if (octet is >= 0x20 and < 0x7F)
            {
                text.Append((char)octet);
            }
            else
            {
                text.Append(CultureInfo.InvariantCulture, $"\\x{octet:x2}");
            }
        }

        return bytes.Length > maxLength ? text + "..." : text.ToString();
    }
}
