using Plait.Buffers;

namespace Plait.Streaming;

/// <summary>
/// The data buffer of one event (WHATWG HTML §9.2.6). Most events have one data line and arrive in one piece, so the
/// first line is left in the input for as long as it can be.
/// </summary>
internal struct EventData()
{
    /// <summary>Each line with a line feed after it.</summary>
    private readonly ByteBuffer _copied = new();
    private Extent? _inPlace;

    public readonly bool IsEmpty => _inPlace is null && _copied.IsEmpty;

    /// <summary>The size so far, with the line feed that would join a further line.</summary>
    public readonly int Length => _inPlace is { } line ? line.Length + 1 : _copied.Length;

    /// <summary>The lines, without a line feed after the last.</summary>
    public readonly ReadOnlySpan<byte> Get(ReadOnlySpan<byte> input) => _inPlace is { } line ? line.In(input) : _copied.Span[..^1];

    public void Add(ReadOnlySpan<byte> input, Extent line)
    {
        if (IsEmpty)
        {
            _inPlace = line;
            return;
        }

        CopyOutOf(input);
        Copy(line.In(input));
    }

    /// <summary>Must come before the input is consumed.</summary>
    public void CopyOutOf(ReadOnlySpan<byte> input)
    {
        if (_inPlace is { } line)
        {
            _inPlace = null;
            Copy(line.In(input));
        }
    }

    public void Clear()
    {
        _inPlace = null;
        _copied.Reset();
    }

    private readonly void Copy(ReadOnlySpan<byte> line)
    {
        _copied.Write(line);
        _copied.Write((byte)'\n');
    }
}
