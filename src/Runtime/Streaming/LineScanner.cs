using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Plait.Buffers;

namespace Plait.Streaming;

/// <summary>Finds lines that end in CR, LF or CRLF, and looks at each byte only once. The lines stay where they are.</summary>
internal struct LineScanner
{
    private int _lineStart;
    private int _scanned;
    private bool _followsCarriageReturn;

    public bool TryRead(ReadOnlySpan<byte> input, out Extent line)
    {
        // A CR ends its line at once. Waiting to see whether an LF follows would hold back an event.
        if (_followsCarriageReturn && _scanned < input.Length)
        {
            _followsCarriageReturn = false;
            _scanned += input[_scanned] == '\n' ? 1 : 0;
            _lineStart = _scanned;
        }

        var rest = input[_scanned..];
        var distance = FindLineEnd(rest);

        if (distance < 0)
        {
            _scanned = input.Length;
            line = default;
            return false;
        }

        var end = _scanned + distance;
        line = new Extent(_lineStart, end - _lineStart);
        _followsCarriageReturn = rest[distance] == '\r';
        _scanned = end + 1;
        _lineStart = _scanned;
        return true;
    }

    /// <summary>Takes the lines that have been read off the input, which ends the life of their extents.</summary>
    public void ConsumeLines(ByteBuffer input)
    {
        input.Consume(_lineStart);
        _scanned -= _lineStart;
        _lineStart = 0;
    }

    /// <summary>Most lines are blank or short, and one comparison finds their end for less than the call of a search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FindLineEnd(ReadOnlySpan<byte> text)
    {
        if (text.Length >= Vector256<byte>.Count)
        {
            var start = Vector256.Create(text);
            var ends = Vector256.Equals(start, Vector256.Create((byte)'\r')) | Vector256.Equals(start, Vector256.Create((byte)'\n'));

            if (ends != Vector256<byte>.Zero)
            {
                return BitOperations.TrailingZeroCount(ends.ExtractMostSignificantBits());
            }
        }

        return text.IndexOfAny((byte)'\r', (byte)'\n');
    }
}
