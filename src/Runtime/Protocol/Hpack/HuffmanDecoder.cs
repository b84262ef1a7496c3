using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>RFC 7541 §5.2.</summary>
internal static class HuffmanDecoder
{
    /// <summary>Letters, digits and the usual punctuation all have codes of up to this many bits.</summary>
    private const int ShortCodeBits = 10;

    /// <summary>The symbol that each run of <see cref="ShortCodeBits"/> bits starts with, or the default for a long code.</summary>
    private static readonly (byte Symbol, byte Length)[] ShortCodes = IndexShortCodes();

    /// <summary>Every code, moved to the top bits. They ascend, so a long code is found by bisection.</summary>
    private static readonly uint[] AlignedCodes = Array.ConvertAll(HuffmanCode.SymbolsInCodeOrder, Align);

    public static void Decode(ReadOnlySpan<byte> source, ByteBuffer output)
    {
        var destination = output.GetSpan((int)(source.Length * 8L / HuffmanCode.ShortestLength));
        var written = 0;
        var position = 0;

        // The undecoded bits, from the top.
        var bits = 0UL;
        var bitCount = 0;

        while (true)
        {
            while (bitCount <= 56 && position < source.Length)
            {
                bits |= (ulong)source[position++] << (56 - bitCount);
                bitCount += 8;
            }

            (int symbol, int length) = ShortCodes[bits >> (64 - ShortCodeBits)];

            if (length == 0)
            {
                symbol = FindLongCode((uint)(bits >> 32));
                length = HuffmanCode.Lengths[symbol];
            }

            if (length > bitCount)
            {
                break;
            }

            if (symbol == HuffmanCode.EndOfString)
            {
                throw HpackDecoder.Error("a Huffman string holds the end-of-string code");
            }

            destination[written++] = (byte)symbol;
            bits <<= length;
            bitCount -= length;
        }

        if (bitCount > 7 || bits != ~(ulong.MaxValue >> bitCount))
        {
            throw HpackDecoder.Error("a Huffman string has invalid padding");
        }

        output.Advance(written);
    }

    private static int FindLongCode(uint bits)
    {
        var index = AlignedCodes.AsSpan().BinarySearch(bits);
        return HuffmanCode.SymbolsInCodeOrder[index >= 0 ? index : ~index - 1];
    }

    private static uint Align(ushort symbol) => HuffmanCode.Codes[symbol] << (32 - HuffmanCode.Lengths[symbol]);

    private static (byte, byte)[] IndexShortCodes()
    {
        var table = new (byte, byte)[1 << ShortCodeBits];

        for (var symbol = 0; symbol < HuffmanCode.EndOfString; symbol++)
        {
            var length = HuffmanCode.Lengths[symbol];
            var spareBits = ShortCodeBits - length;

            if (spareBits >= 0)
            {
                var first = (int)HuffmanCode.Codes[symbol] << spareBits;
                table.AsSpan(first, 1 << spareBits).Fill(((byte)symbol, length));
            }
        }

        return table;
    }
}
