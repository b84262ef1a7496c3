using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Plait.Buffers;

namespace Plait.Streaming;

/// <summary>What outlives one connection of an event stream.</summary>
internal sealed class EventSourceState
{
    /// <summary>The id of the last whole event, as UTF-8.</summary>
    public ByteBuffer LastEventId { get; } = new();

    /// <summary>The server's last <c>retry</c> field.</summary>
    public TimeSpan? ReconnectionTime { get; set; }

    public string? GetLastEventId() => LastEventId.IsEmpty ? null : Encoding.UTF8.GetString(LastEventId.Span);
}

/// <summary>
/// Server-sent events (WHATWG HTML §9.2.6). An id takes effect only when its event is whole, so a stream that is cut
/// inside an event resumes before that event.
/// </summary>
internal sealed class EventStreamParser(EventSourceState state, int maxEventSize) : ItemParser(maxEventSize)
{
    public const string DefaultEventType = "message";

    /// <summary>What a line that is still arriving may have beyond the limit: a field's name, its colon and a space.</summary>
    private const int FieldNameAllowance = 7;

    private readonly ByteBuffer _id = new();
    private EventData _data = new();
    private LineScanner _lines;
    private string _lastEventType = DefaultEventType;
    private bool _hasId;
    private bool _wasDispatched;

    public override ReadOnlySpan<byte> Data => _data.Get(Input.Span);

    public string EventType { get; private set; } = DefaultEventType;

    /// <summary>The <c>retry</c> field that came with this event.</summary>
    public TimeSpan? Retry { get; private set; }

    protected override bool FindItem()
    {
        if (_wasDispatched)
        {
            _wasDispatched = false;
            _data.Clear();
            EventType = DefaultEventType;
            Retry = null;
        }

        var input = Input.Span;

        while (_lines.TryRead(input, out var line))
        {
            if (line.Length > 0)
            {
                ReadField(input, line);
            }
            else if (Dispatch())
            {
                return true;
            }
        }

        _data.CopyOutOf(input);
        _lines.ConsumeLines(Input);
        CheckSize((long)Input.Length - FieldNameAllowance);
        return false;
    }

    private bool Dispatch()
    {
        if (_hasId)
        {
            _hasId = false;
            state.LastEventId.SwapWith(_id);
        }

        _wasDispatched = !_data.IsEmpty;

        if (!_wasDispatched)
        {
            EventType = DefaultEventType;
        }

        return _wasDispatched;
    }

    private void ReadField(ReadOnlySpan<byte> input, Extent extent)
    {
        var line = extent.In(input);
        CheckSize((long)line.Length - FieldNameAllowance);

        if (HasName(line, "data"u8, out var data))
        {
            CheckSize((long)_data.Length + data.Length);
            _data.Add(input, extent.Last(data.Length));
        }
        else
        {
            ReadOtherField(line);
        }
    }

    private void ReadOtherField(ReadOnlySpan<byte> line)
    {
        // By the rules this is an unknown field, and the whole stream would pass as one with no events.
        if (line is [0xFF, 0xFE, _, 0, ..] or [0xFE, 0xFF, 0, ..])
        {
            throw new FormatException("is UTF-16, though an event stream must be UTF-8");
        }

        if (HasName(line, "event"u8, out var value))
        {
            EventType = value.IsEmpty ? DefaultEventType : Intern(value);
        }
        else if (HasName(line, "id"u8, out value) && !value.Contains((byte)0))
        {
            _hasId = true;
            _id.Reset();
            _id.Write(value);
        }
        else if (HasName(line, "retry"u8, out value) && !value.IsEmpty && !value.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            var fits = int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var milliseconds);
            Retry = TimeSpan.FromMilliseconds(fits ? milliseconds : int.MaxValue);
            state.ReconnectionTime = Retry;
        }
    }

    /// <summary>A name ends at the first colon or with its line, and one space after the colon is no part of the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasName(ReadOnlySpan<byte> line, ReadOnlySpan<byte> name, out ReadOnlySpan<byte> value)
    {
        value = [];

        if (!line.StartsWith(name))
        {
            return false;
        }

        var rest = line[name.Length..];

        if (rest is [(byte)':', ..])
        {
            value = rest is [_, (byte)' ', ..] ? rest[2..] : rest[1..];
            return true;
        }

        return rest.IsEmpty;
    }

    /// <summary>Events of one type tend to come in runs, and then share one string.</summary>
    private string Intern(ReadOnlySpan<byte> type)
    {
        if (!Ascii.Equals(type, _lastEventType))
        {
            _lastEventType = Encoding.UTF8.GetString(type);
        }

        return _lastEventType;
    }
}
