using System.Buffers;
using Plait.Buffers;

namespace Plait.Calls;

/// <summary>Which characters of a value stand for themselves.</summary>
internal enum Escaping
{
    /// <summary>Only the unreserved ones (RFC 3986 §2.3).</summary>
    Component,

    /// <summary>Those, and "/".</summary>
    Segments,

    /// <summary>Reserved ones and percent-escapes too (RFC 6570 §3.2.3), except "#", which no request target has.</summary>
    Reserved,

    /// <summary>Those reserved ones too that mean nothing in a query's pair, as "&amp;", "=" and "+" do (RFC 3986 §3.4).</summary>
    ReservedInQuery,

    /// <summary>Those, and "+", which Refit's callers write for a space.</summary>
    ReservedAndPlus,

    /// <summary>As <see cref="Component"/>, with "+" for a space (WHATWG URL §5.2).</summary>
    Form,
}

/// <summary>RFC 3986 §2.1.</summary>
internal static class PercentEncoding
{
    private static readonly SearchValues<byte> Unreserved =
        SearchValues.Create("-._~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    private static readonly SearchValues<byte> UnreservedOrReserved =
        SearchValues.Create("-._~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz:/?[]@!$&'()*+,;="u8);

    private static readonly SearchValues<byte> HarmlessInQuery =
        SearchValues.Create("-._~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz:/?[]@!$'()*,;"u8);

    public static void Write(ReadOnlySpan<byte> text, Escaping escaping, ByteBuffer output)
    {
        var allowed = escaping switch
        {
            Escaping.Reserved => UnreservedOrReserved,
            Escaping.ReservedInQuery or Escaping.ReservedAndPlus => HarmlessInQuery,
            _ => Unreserved,
        };

        while (text.IndexOfAnyExcept(allowed) is >= 0 and var index)
        {
            output.Write(text[..index]);
            var octet = text[index];
            text = text[(index + 1)..];

            if (escaping == Escaping.Form && octet == ' ')
            {
                output.Write((byte)'+');
            }
            else if (StaysBare(octet, escaping, text))
            {
                output.Write(octet);
            }
            else
            {
                output.Write([(byte)'%', "0123456789ABCDEF"u8[octet >> 4], "0123456789ABCDEF"u8[octet & 0xF]]);
            }
        }

        output.Write(text);
    }

    public static bool StartsWithHexPair(ReadOnlySpan<byte> text) =>
        text is [var high, var low, ..] && char.IsAsciiHexDigit((char)high) && char.IsAsciiHexDigit((char)low);

    /// <summary>For what an escaping keeps beyond its set of characters.</summary>
    private static bool StaysBare(byte octet, Escaping escaping, ReadOnlySpan<byte> following) => (char)octet switch
    {
        '+' => escaping == Escaping.ReservedAndPlus,
        '/' => escaping == Escaping.Segments,
        '%' => escaping is Escaping.Reserved or Escaping.ReservedInQuery or Escaping.ReservedAndPlus && StartsWithHexPair(following),
        _ => false,
    };
}
