namespace Plait.Streaming;

/// <summary>One JSON text a line. Blank lines are skipped, and the last line needs no ending.</summary>
internal sealed class JsonLinesParser(int maxItemSize) : ItemParser(maxItemSize)
{
    private LineScanner _lines;
    private Extent _line;

    public override ReadOnlySpan<byte> Data => _line.In(Input.Span);

    protected override bool FindItem()
    {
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

        if (!IsComplete || IsUnterminated)
        {
            return false;
        }

        IsUnterminated = true;
        Input.Write((byte)'\n');
        return FindItem();
    }
}
