using System.Globalization;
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

    private readonly ByteBuffer _data = new();
    private readonly ByteBuffer _id = new();
    private LineScanner _lines;
    private string _lastEventType = DefaultEventType;
    private bool _hasId;
    private bool _wasDispatched;

    /// <summary>The data lines, without the line feed that follows the last.</summary>
    public override ReadOnlySpan<byte> Data => _data.Span[..^1];

    public string EventType { get; private set; } = DefaultEventType;

    /// <summary>The <c>retry</c> field that came with this event.</summary>
    public TimeSpan? Retry { get; private set; }

    protected override bool FindItem()
    {
        if (_wasDispatched)
        {
            _wasDispatched = false;
            _data.Reset();
            EventType = DefaultEventType;
            Retry = null;
        }

        while (_lines.TryRead(Input, out var line))
        {
            if (!line.IsEmpty)
            {
                ReadField(line.Span);
            }
            else if (Dispatch())
            {
                return true;
            }
        }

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

    private void ReadField(ReadOnlySpan<byte> line)
    {
        CheckSize((long)line.Length - FieldNameAllowance);

        // By the rules this is an unknown field, and the whole stream would pass as one with no events.
        if (line is [0xFF, 0xFE, _, 0, ..] or [0xFE, 0xFF, 0, ..])
        {
            throw new FormatException("is UTF-16, though an event stream must be UTF-8");
        }

        var colon = line.IndexOf((byte)':');
        var name = colon < 0 ? line : line[..colon];
        var value = colon < 0 ? [] : line[(colon + 1)..];
        value = value is [(byte)' ', .. var rest] ? rest : value;

        if (name.SequenceEqual("data"u8))
        {
            CheckSize((long)_data.Length + value.Length);
            _data.Write(value);
            _data.Write((byte)'\n');
        }
        else if (name.SequenceEqual("event"u8))
        {
            EventType = value.IsEmpty ? DefaultEventType : Intern(value);
        }
        else if (name.SequenceEqual("id"u8) && !value.Contains((byte)0))
        {
            _hasId = true;
            _id.Reset();
            _id.Write(value);
        }
        else if (name.SequenceEqual("retry"u8) && !value.IsEmpty && !value.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            var fits = int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var milliseconds);
            Retry = TimeSpan.FromMilliseconds(fits ? milliseconds : int.MaxValue);
            state.ReconnectionTime = Retry;
        }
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
