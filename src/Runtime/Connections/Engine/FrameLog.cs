using System.Collections.Frozen;
using System.Threading.Channels;
using Plait.Buffers;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>Describes frames under the connection's lock, and hands the lines to the user's callback outside it.</summary>
internal sealed class FrameLog : IFrameObserver
{
    private const int MaxQueuedLines = 10_000;

    /// <summary>Any other field might be some API's key, so its value is masked.</summary>
    private static readonly FrozenSet<string> HarmlessFields = FrozenSet.Create(
        StringComparer.Ordinal,
        ":authority", ":method", ":protocol", ":scheme", ":status", "accept", "accept-encoding", "cache-control",
        "content-encoding", "content-length", "content-range", "content-type", "date", "expect", "grpc-status",
        "priority", "range", "retry-after", "server", "te", "traceparent", "user-agent", "vary");

    private static int _lastConnectionNumber;

    private readonly int _connectionNumber = Interlocked.Increment(ref _lastConnectionNumber);
    private readonly Channel<string> _lines = Channel.CreateBounded<string>(MaxQueuedLines);
    private readonly Task _delivery;
    private int _dropped;

    public FrameLog(Action<string> sink)
    {
        _delivery = Detached.Run(() => DeliverAsync(sink));
    }

    public void OnFrame(Direction direction, in Frame frame) =>
        Add(direction, $"{Name(frame.Type)} stream={frame.StreamId} length={frame.Header.Length}{Flags(frame.Header)}{Details(frame)}");

    public void OnFields(Direction direction, int streamId, FieldList fields)
    {
        foreach (var field in fields)
        {
            var name = PeerText.Printable(field.Name);
            Add(direction, $"  {name}: {Mask(name, field)}");
        }
    }

    /// <summary>Completes when the last line has been delivered.</summary>
    public async Task CompleteAsync()
    {
        _lines.Writer.TryComplete();

        // A callback that throws ends the log, not the connection.
        await _delivery.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static string Mask(string name, Field field)
    {
        if (name == ":path" && !field.IsNeverIndexed)
        {
            var query = field.Value.IndexOf((byte)'?');
            return query < 0 ? PeerText.Printable(field.Value) : PeerText.Printable(field.Value[..query]) + "?***";
        }

        return HarmlessFields.Contains(name) && !field.IsNeverIndexed ? PeerText.Printable(field.Value) : "***";
    }

    private static string Name(FrameType type) => type switch
    {
        FrameType.RstStream => "RST_STREAM",
        FrameType.PushPromise => "PUSH_PROMISE",
        FrameType.WindowUpdate => "WINDOW_UPDATE",
        FrameType.PriorityUpdate => "PRIORITY_UPDATE",
        _ => Enum.IsDefined(type) ? type.ToString().ToUpperInvariant() : $"UNKNOWN(0x{(byte)type:x2})",
    };

    private static string Flags(FrameHeader header) => header.Type switch
    {
        FrameType.Data or FrameType.Headers when header.Has(FrameFlags.EndStream) => " END_STREAM",
        FrameType.Settings or FrameType.Ping when header.Has(FrameFlags.Ack) => " ACK",
        _ => "",
    };

    private static string Details(in Frame frame) => frame.Type switch
    {
        FrameType.RstStream => $" code={frame.ErrorCode}",
        FrameType.GoAway => $" last={frame.LastStreamId} code={frame.ErrorCode}",
        FrameType.WindowUpdate => $" increment={frame.WindowIncrement}",
        FrameType.PushPromise => $" promised={frame.PromisedStreamId}",
        FrameType.Settings => Settings(frame.Content),
        _ => "",
    };

    private static string Settings(ReadOnlySpan<byte> entries)
    {
        var described = new List<string>();

        for (; !entries.IsEmpty; entries = entries[Setting.Size..])
        {
            var setting = Setting.Read(entries);
            described.Add($" {setting.Id}={setting.Value}");
        }

        return string.Concat(described);
    }

    private void Add(Direction direction, string text)
    {
        if (_dropped > 0 && _lines.Writer.TryWrite($"#{_connectionNumber} {_dropped} lines were dropped, as the log fell behind"))
        {
            _dropped = 0;
        }

        if (!_lines.Writer.TryWrite($"#{_connectionNumber} {(direction == Direction.Sent ? "send" : "recv")} {text}"))
        {
            _dropped++;
        }
    }

    private async Task DeliverAsync(Action<string> sink)
    {
        await foreach (var line in _lines.Reader.ReadAllAsync().ConfigureAwait(false))
        {
            sink(line);
        }
    }
}
