namespace Plait.Protocol;

/// <summary>RFC 7541 §5.2.</summary>
internal static class HuffmanEncoder
{
    public static long GetLength(ReadOnlySpan<byte> text)
    {
        var bits = 0L;

        foreach (var symbol in text)
        {
            bits += HuffmanCode.Lengths[symbol];
        }

        return (bits + 7) / 8;
    }

    public static void Encode(ReadOnlySpan<byte> text, Span<byte> destination)
    {
        var bits = 0UL;
        var bitCount = 0;
        var written = 0;

        foreach (var symbol in text)
        {
            var length = HuffmanCode.Lengths[symbol];
            bits = (bits << length) | HuffmanCode.Codes[symbol];
            bitCount += length;

            while (bitCount >= 8)
            {
                bitCount -= 8;
                destination[written++] = (byte)(bits >> bitCount);
            }
        }

        if (bitCount > 0)
        {
            // The padding is the start of the end-of-string code: all ones.
            destination[written] = (byte)((bits << (8 - bitCount)) | (0xFFu >> bitCount));
        }
    }
}
