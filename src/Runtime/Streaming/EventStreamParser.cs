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
/// inside an event resumes before that event. A stream that will not be resumed cannot afford to drop anything.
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
    private bool _hasName;
    private bool _wasDispatched;

    /// <summary>Set for a stream that will not be resumed. Its last event then needs no blank line, and nothing may be left over.</summary>
    public StrayText? Stray { get; init; }

    /// <summary>Data that is known to be whole without the end of its line.</summary>
    public byte[]? EndMarker { get; init; }

    public override ReadOnlySpan<byte> Data => _data.Get(Input.Span);

    public bool IsErrorEvent => EventType.Length == ErrorMember.Name.Length && EventType.Equals(ErrorMember.Name, StringComparison.OrdinalIgnoreCase);

    public string EventType { get; private set; } = DefaultEventType;

    /// <summary>The <c>retry</c> field that came with this event.</summary>
    public TimeSpan? Retry { get; private set; }

    /// <summary>For a body that was cut: what the server last said tells more than the cut does.</summary>
    /// <exception cref="StrayTextException">It was an error.</exception>
    public void ThrowIfErrorIsPending()
    {
        Stray?.ThrowIfReported(Input.Span);

        if (Stray is not null && !_data.IsEmpty && (IsErrorEvent || ErrorMember.IsIn(Data, mustBeAlone: true)))
        {
            throw new StrayTextException(Data, isErrorReport: true);
        }
    }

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
        return IsComplete && Stray is not null && !IsUnterminated && FinishLastEvent(Stray);
    }

    private bool IsSignal(ReadOnlySpan<byte> data) => !data.ContainsAnyExcept(" \n"u8) || (EndMarker is not null && data.SequenceEqual(EndMarker));

    private bool FinishLastEvent(StrayText stray)
    {
        IsUnterminated = true;
        var line = Input.Span;

        if (_data.IsEmpty && EndMarker is not null && HasName(line, "data"u8, out var data) && data.SequenceEqual(EndMarker))
        {
            ReadField(line, new Extent(0, line.Length));
        }
        else if (line.TrimStart(" \t"u8) is not ([] or [(byte)':', ..]))
        {
            stray.OnEnd(_data.IsEmpty ? line : [.. Data, (byte)'\n', .. line]);
        }

        // A name with no data after it is an event that was cut between its lines.
        var isCut = _data.IsEmpty && _hasName && !IsErrorEvent;
        stray.OnEnd(isCut ? Encoding.UTF8.GetBytes($"event: {EventType}") : []);
        return Dispatch();
    }

    private bool Dispatch()
    {
        _hasName = false;

        if (_hasId)
        {
            _hasId = false;
            state.LastEventId.SwapWith(_id);
        }

        // An error needs no data to be news.
        if (_data.IsEmpty && Stray is not null && IsErrorEvent)
        {
            _data.Add([], default);
        }

        _wasDispatched = !_data.IsEmpty;

        if (_wasDispatched)
        {
            Stray?.OnEvent(isItem: Stray.Length == 0 || !IsSignal(Data));
        }
        else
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
            _hasName = !value.IsEmpty;
            EventType = value.IsEmpty ? DefaultEventType : Intern(value);
        }
        else if (HasName(line, "id"u8, out value))
        {
            ReadId(value);
        }
        else if (HasName(line, "retry"u8, out value))
        {
            ReadRetry(value);
        }
        else if (Stray is not null)
        {
            Stray.OnUnknownLine(line);
            CheckSize(Stray.Length);
        }
    }

    private void ReadId(ReadOnlySpan<byte> value)
    {
        if (!value.Contains((byte)0))
        {
            _hasId = true;
            _id.Reset();
            _id.Write(value);
        }
    }

    private void ReadRetry(ReadOnlySpan<byte> value)
    {
        if (!value.IsEmpty && !value.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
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
