using System.Text;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Streaming;

/// <summary>Cuts a body, in whatever pieces it arrives, into items of a bounded size.</summary>
internal abstract class ItemParser(int maxItemSize)
{
    private bool _isPastByteOrderMark;

    /// <summary>Where the body's bytes are put, as UTF-8.</summary>
    public ByteBuffer Input { get; } = new();

    /// <summary>The item that <see cref="MoveNext"/> found, valid until <see cref="Input"/> or the parser is used again.</summary>
    public abstract ReadOnlySpan<byte> Data { get; }

    /// <summary>Whether only the end of the body ended the item, so that it may have been cut.</summary>
    public bool IsUnterminated { get; protected set; }

    /// <summary>Whether all of the body is in <see cref="Input"/>.</summary>
    protected bool IsComplete { get; private set; }

    public void Complete() => IsComplete = true;

    /// <summary>Returns false when more input is needed or, after <see cref="Complete"/>, when no item is left.</summary>
    public bool MoveNext() => SkipByteOrderMark() && FindItem();

    protected abstract bool FindItem();

    protected void CheckSize(long size)
    {
        if (size > maxItemSize)
        {
            throw Fault.Limit("bytes in one event or item", maxItemSize, "ApiOptions.MaxEventSize").ToException();
        }
    }

    private bool SkipByteOrderMark()
    {
        if (_isPastByteOrderMark)
        {
            return true;
        }

        var mark = Encoding.UTF8.Preamble;

        if (Input.Span.StartsWith(mark))
        {
            Input.Consume(mark.Length);
        }
        else if (mark.StartsWith(Input.Span) && !IsComplete)
        {
            return false;
        }

        _isPastByteOrderMark = true;
        return true;
    }
}
