using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>The prefixed integers of RFC 7541 §5.1.</summary>
internal static class HpackInteger
{
    /// <summary>Writes <paramref name="value"/>, with <paramref name="pattern"/> in the bits above the prefix.</summary>
    public static void Write(ByteBuffer output, byte pattern, int prefixBits, int value)
    {
        var prefixMax = (1 << prefixBits) - 1;

        if (value < prefixMax)
        {
            output.Write((byte)(pattern | value));
            return;
        }

        output.Write((byte)(pattern | prefixMax));

        for (value -= prefixMax; value >= 0x80; value >>= 7)
        {
            output.Write((byte)(value | 0x80));
        }

        output.Write((byte)value);
    }

    /// <summary>Takes an integer off the front of <paramref name="source"/>.</summary>
    public static int Read(ref ReadOnlySpan<byte> source, int prefixBits)
    {
        var prefixMax = (1 << prefixBits) - 1;
        long value = Take(ref source) & prefixMax;

        if (value < prefixMax)
        {
            return (int)value;
        }

        for (var shift = 0; shift <= 28; shift += 7)
        {
            var octet = Take(ref source);
            value += (long)(octet & 0x7F) << shift;

            if (octet < 0x80 && value <= int.MaxValue)
            {
                return (int)value;
            }
        }

        throw HpackDecoder.Error("an integer is too large");
    }

    private static byte Take(ref ReadOnlySpan<byte> source)
    {
        if (source.IsEmpty)
        {
            throw HpackDecoder.Error("the block ends inside a field");
        }

        var octet = source[0];
        source = source[1..];
        return octet;
    }
}
