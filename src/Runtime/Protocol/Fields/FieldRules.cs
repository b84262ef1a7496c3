namespace Plait.Protocol;

/// <summary>
/// What a single field may look like. The generator and the analyzers compile this file too, so it keeps to
/// .NET Standard 2.0.
/// </summary>
internal static class FieldRules
{
    private static readonly bool[] TokenOctets = IndexTokenOctets();

    /// <summary>A method or a field name, in any letter case (RFC 9110 §5.6.2).</summary>
    public static bool IsToken(ReadOnlySpan<byte> text)
    {
        foreach (var octet in text)
        {
            if (!TokenOctets[octet])
            {
                return false;
            }
        }

        return !text.IsEmpty;
    }

    /// <summary>What may be sent as a value: no control character, and no blank at either end (RFC 9110 §5.5).</summary>
    public static bool IsValidValue(ReadOnlySpan<byte> value)
    {
        foreach (var octet in value)
        {
            if (octet is (< 0x20 and not (byte)'\t') or 0x7F)
            {
                return false;
            }
        }

        return !HasBlankEnd(value);
    }

    /// <summary>What a generated client sends: only ASCII, since HttpClient sends no more, and servers disagree on its meaning.</summary>
    public static bool IsPortableValue(ReadOnlySpan<byte> value)
    {
        foreach (var octet in value)
        {
            if (octet >= 0x80)
            {
                return false;
            }
        }

        return IsValidValue(value);
    }

    /// <summary>What is accepted from a peer, which is a little more (RFC 9113 §8.2.1).</summary>
    public static bool IsTolerableValue(ReadOnlySpan<byte> value) =>
        value.IndexOfAny((byte)'\0', (byte)'\r', (byte)'\n') < 0 && !HasBlankEnd(value);

    /// <summary>RFC 9113 §8.2.2. TE is one too, unless its value is "trailers".</summary>
    public static bool IsConnectionSpecific(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value) => name.Length switch
    {
        2 => Is(name, "te"u8) && !Is(value, "trailers"u8),
        7 => Is(name, "upgrade"u8),
        10 => Is(name, "connection"u8) || Is(name, "keep-alive"u8),
        16 => Is(name, "proxy-connection"u8),
        17 => Is(name, "transfer-encoding"u8),
        _ => false,
    };

    /// <summary>Fields that frame, route or authenticate a request, and so come too late in a trailer (RFC 9110 §6.5.1).</summary>
    public static bool IsForbiddenInTrailers(ReadOnlySpan<byte> name) =>
        Is(name, "content-length"u8)
        || Is(name, "content-type"u8)
        || Is(name, "content-encoding"u8)
        || Is(name, "content-range"u8)
        || Is(name, "host"u8)
        || Is(name, "expect"u8)
        || Is(name, "te"u8)
        || Is(name, "trailer"u8)
        || Is(name, "authorization"u8)
        || Is(name, "proxy-authorization"u8);

    /// <summary>Request fields that are no lists, and so must not be repeated (RFC 9110 §5.3).</summary>
    public static bool IsSingleValued(ReadOnlySpan<byte> name) => name.Length switch
    {
        4 => Is(name, "host"u8) || Is(name, "date"u8) || Is(name, "from"u8),
        5 => Is(name, "range"u8),
        6 => Is(name, "origin"u8),
        7 => Is(name, "referer"u8),
        8 => Is(name, "if-range"u8),
        10 => Is(name, "user-agent"u8),
        12 => Is(name, "content-type"u8) || Is(name, "max-forwards"u8),
        13 => Is(name, "authorization"u8) || Is(name, "content-range"u8) || Is(name, "last-event-id"u8),
        14 => Is(name, "content-length"u8),
        17 => Is(name, "if-modified-since"u8),
        19 => Is(name, "if-unmodified-since"u8) || Is(name, "proxy-authorization"u8),
        _ => false,
    };

    private static bool HasBlankEnd(ReadOnlySpan<byte> value) =>
        !value.IsEmpty && (IsBlank(value[0]) || IsBlank(value[value.Length - 1]));

    private static bool IsBlank(byte octet) => octet is (byte)' ' or (byte)'\t';

    private static bool Is(ReadOnlySpan<byte> text, ReadOnlySpan<byte> lowerCase)
    {
        if (text.Length != lowerCase.Length)
        {
            return false;
        }

        for (var i = 0; i < text.Length; i++)
        {
            var octet = text[i] is >= (byte)'A' and <= (byte)'Z' ? text[i] | 0x20 : text[i];

            if (octet != lowerCase[i])
            {
                return false;
            }
        }

        return true;
    }

    private static bool[] IndexTokenOctets()
    {
        var isToken = new bool[256];

        foreach (var octet in "!#$%&'*+-.^_`|~0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"u8)
        {
            isToken[octet] = true;
        }

        return isToken;
    }
}
