namespace Plait.Streaming;

/// <summary>One JSON text a line. Blank lines are skipped, and the last line needs no ending.</summary>
internal sealed class JsonLinesParser(int maxItemSize) : ItemParser(maxItemSize)
{
    private LineScanner _lines;
    private ReadOnlyMemory<byte> _line;
    private bool _hasEndedLastLine;

    public override ReadOnlySpan<byte> Data => _line.Span;

    protected override bool FindItem()
    {
        if (IsComplete && !_hasEndedLastLine)
        {
            _hasEndedLastLine = true;
            Input.Write((byte)'\n');
        }

        while (_lines.TryRead(Input, out _line))
        {
            CheckSize(_line.Length);

            if (_line.Span.ContainsAnyExcept((byte)' ', (byte)'\t'))
            {
                return true;
            }
        }

        CheckSize(Input.Length);
        return false;
    }
}
