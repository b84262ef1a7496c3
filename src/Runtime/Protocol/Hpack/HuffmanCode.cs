namespace Plait.Protocol;

/// <summary>The code of RFC 7541 Appendix B. It is canonical, so the length of each symbol's code determines it.</summary>
internal static class HuffmanCode
{
    public const int EndOfString = 256;
    public const int ShortestLength = 5;
    public const int LongestLength = 30;

    /// <summary>All symbols in the order of their codes: shortest first, and by value within a length.</summary>
    public static readonly ushort[] SymbolsInCodeOrder = SortSymbols();

    /// <summary>Each symbol's code, in the low bits.</summary>
    public static readonly uint[] Codes = AssignCodes();

    public static ReadOnlySpan<byte> Lengths =>
    [
        13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28,
        28, 28, 28, 28, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 28,
        6, 10, 10, 12, 13, 6, 8, 11, 10, 10, 8, 11, 8, 6, 6, 6,
        5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 7, 8, 15, 6, 12, 10,
        13, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7,
        7, 7, 7, 7, 7, 7, 7, 7, 8, 7, 8, 13, 19, 13, 14, 6,
        15, 5, 6, 5, 6, 5, 6, 6, 6, 5, 7, 7, 6, 6, 6, 5,
        6, 7, 6, 5, 5, 6, 7, 7, 7, 7, 7, 15, 11, 14, 13, 28,
        20, 22, 20, 20, 22, 22, 22, 23, 22, 23, 23, 23, 23, 23, 24, 23,
        24, 24, 22, 23, 24, 23, 23, 23, 23, 21, 22, 23, 22, 23, 23, 24,
        22, 21, 20, 22, 22, 23, 23, 21, 23, 22, 22, 24, 21, 22, 23, 23,
        21, 21, 22, 21, 23, 22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23,
        26, 26, 20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25,
        19, 21, 26, 27, 27, 26, 27, 24, 21, 21, 26, 26, 28, 27, 27, 27,
        20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25, 25, 24, 24, 26, 23,
        26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27, 27, 27, 27, 26,
        30,
    ];

    private static ushort[] SortSymbols()
    {
        var symbols = new ushort[Lengths.Length];
        var count = 0;

        for (var length = ShortestLength; length <= LongestLength; length++)
        {
            for (ushort symbol = 0; symbol <= EndOfString; symbol++)
            {
                if (Lengths[symbol] == length)
                {
                    symbols[count++] = symbol;
                }
            }
        }

        return symbols;
    }

    private static uint[] AssignCodes()
    {
        var codes = new uint[Lengths.Length];
        var next = 0u;
        var length = ShortestLength;

        foreach (var symbol in SymbolsInCodeOrder)
        {
            next <<= Lengths[symbol] - length;
            length = Lengths[symbol];
            codes[symbol] = next++;
        }

        return codes;
    }
}
