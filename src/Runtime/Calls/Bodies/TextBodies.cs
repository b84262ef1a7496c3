using System.Text;
using Plait.Buffers;
using Plait.Protocol;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Reads a body as text: by its byte-order mark, or else its charset, or else as UTF-8 (WHATWG Encoding §6).</summary>
internal static class TextBodies
{
    private static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    /// <summary>The UTF-32 mark starts with the UTF-16 one, so it is tried first.</summary>
    private static readonly Encoding[] MarkedEncodings =
    [
        Utf8,
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
    ];

    /// <exception cref="FormatException">The charset is unknown, or the bytes are not valid in it.</exception>
    public static string Read(ReadOnlySpan<byte> body, FieldList fields)
    {
        var encoding = Detect(ref body, fields);
        return Decode(body, encoding);
    }

    /// <summary>For an error's body, which may be cut and of which something is better than nothing.</summary>
    public static string ReadLeniently(ReadOnlySpan<byte> body, FieldList fields)
    {
        var lenient = (Encoding)(TakeMark(ref body) ?? FindEncoding(MediaType.Of(fields).Charset ?? "") ?? Utf8).Clone();
        lenient.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
        return lenient.GetString(body);
    }

    /// <summary>Gives UTF-8 without a mark. A body that is that already is not copied.</summary>
    /// <exception cref="FormatException">The charset is unknown, or the bytes are not valid in it.</exception>
    public static ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> body, FieldList fields)
    {
        var encoding = Detect(ref body, fields);

        return encoding is UTF8Encoding && System.Text.Unicode.Utf8.IsValid(body) ? body : Encoding.UTF8.GetBytes(Decode(body, encoding));
    }

    /// <summary>Finds the encoding, and takes any byte-order mark off the body.</summary>
    /// <exception cref="FormatException">The charset is unknown.</exception>
    public static Encoding Detect(ref ReadOnlySpan<byte> body, FieldList fields)
    {
        if (TakeMark(ref body) is { } marked)
        {
            return marked;
        }

        if (IsPlainlyUtf8(fields) || MediaType.Of(fields).Charset is not { } charset)
        {
            return Utf8;
        }

        return FindEncoding(charset) ?? throw new FormatException($"has the unknown charset '{PeerText.Printable(Encoding.UTF8.GetBytes(charset), 40)}'");
    }

    /// <summary>Gives an encoding that throws on what it cannot convert, or null for an unknown name.</summary>
    public static Encoding? FindEncoding(string charset)
    {
        // ASCII is a subset, and a body that claims it but has more is UTF-8 in practice.
        if (charset.ToLowerInvariant() is "utf-8" or "utf8" or "us-ascii" or "ascii")
        {
            return Utf8;
        }

        try
        {
            // Asked directly, since registering the provider would change the whole process.
            var codePages = Features.HasCodePages ? CodePagesEncodingProvider.Instance : null;

            return codePages?.GetEncoding(charset, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                ?? Encoding.GetEncoding(charset, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static FormatException Invalid(Encoding encoding) =>
        new($"is not valid {encoding.WebName} text; if it is in another charset, the server must declare that");

    /// <summary>Decides the usual case without making a string.</summary>
    private static bool IsPlainlyUtf8(FieldList fields) =>
        !fields.TryGet("content-type"u8, out var type)
        || !type.Contains((byte)';')
        || (type.Length > 13 && Ascii.EqualsIgnoreCase(type[^13..], "charset=utf-8"u8));

    private static Encoding? TakeMark(ref ReadOnlySpan<byte> body)
    {
        if (body is not [0xEF or 0xFE or 0xFF or 0x00, ..])
        {
            return null;
        }

        foreach (var encoding in MarkedEncodings)
        {
            if (body.StartsWith(encoding.Preamble))
            {
                body = body[encoding.Preamble.Length..];
                return encoding;
            }
        }

        return null;
    }

    private static string Decode(ReadOnlySpan<byte> body, Encoding encoding)
    {
        try
        {
            return encoding.GetString(body);
        }
        catch (DecoderFallbackException)
        {
            throw Invalid(encoding);
        }
    }
}
