namespace Plait.Streaming;

/// <summary>One JSON text a line. Blank lines are skipped, and the last line needs no ending.</summary>
internal sealed class JsonLinesParser(int maxItemSize) : ItemParser(maxItemSize)
{
    private LineScanner _lines;
    private Extent _line;
    private bool _hasEndedLastLine;

    public override ReadOnlySpan<byte> Data => _line.In(Input.Span);

    protected override bool FindItem()
    {
        if (IsComplete && !_hasEndedLastLine)
        {
            _hasEndedLastLine = true;
            Input.Write((byte)'\n');
        }

        while (_lines.TryRead(Input.Span, out _line))
        {
            CheckSize(_line.Length);

            if (Data.ContainsAnyExcept((byte)' ', (byte)'\t'))
            {
                return true;
            }
        }

        _lines.ConsumeLines(Input);
        CheckSize(Input.Length);
        return false;
    }
}
