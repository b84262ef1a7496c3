using Plait.Buffers;

namespace Plait.Streaming;

/// <summary>Takes lines that end in CR, LF or CRLF off a buffer, and looks at each byte only once.</summary>
internal struct LineScanner
{
    private int _scanned;
    private bool _followsCarriageReturn;

    /// <summary>The line is valid until <paramref name="input"/> is written to.</summary>
    public bool TryRead(ByteBuffer input, out ReadOnlyMemory<byte> line)
    {
        // A CR ends its line at once. Waiting to see whether an LF follows would hold back an event.
        if (_followsCarriageReturn && !input.IsEmpty)
        {
            _followsCarriageReturn = false;
            input.Consume(input.Span[0] == '\n' ? 1 : 0);
        }

        var end = input.Span[_scanned..].IndexOfAny((byte)'\r', (byte)'\n');

        if (end < 0)
        {
            _scanned = input.Length;
            line = default;
            return false;
        }

        line = input.Memory[..(_scanned + end)];
        _followsCarriageReturn = input.Span[line.Length] == '\r';
        _scanned = 0;
        input.Consume(line.Length + 1);
        return true;
    }
}
