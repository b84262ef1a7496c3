using System.Buffers.Binary;
using System.Threading.Channels;
using Plait.Buffers;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>Queues what the server says unasked, so that a user reads it in their own time and off the read loop.</summary>
internal sealed class ConnectionInbox(Http2Limits limits) : IConnectionOwner
{
    private readonly Channel<Http2Notice> _notices =
        Channel.CreateBounded<Http2Notice>(new BoundedChannelOptions(limits.MaxQueuedNotices) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly Channel<Http2Push> _pushes = Channel.CreateBounded<Http2Push>(limits.MaxPushes);

    public AsyncSignal Availability { get; } = new();

    public ChannelReader<Http2Notice> Notices => _notices.Reader;

    public ChannelReader<Http2Push> Pushes => _pushes.Reader;

    public void OnAvailabilityChanged() => Availability.Set();

    public void OnSettings(Http2Settings settings) => _notices.Writer.TryWrite(new Http2SettingsChanged(settings));

    public void OnGoAway(GoAway goAway) => _notices.Writer.TryWrite(new Http2GoAway(goAway));

    public void OnExtensionFrame(in Frame frame)
    {
        // A malformed frame of either kind is ignored.
        Http2Notice? notice = frame.Type switch
        {
            FrameType.AltSvc => ReadAltSvc(frame),
            FrameType.Origin => ReadOriginSet(frame),
            _ => null,
        };

        if (notice is not null)
        {
            _notices.Writer.TryWrite(notice);
        }
    }

    public bool OnPush(Exchange pushed, FieldList request, Exchange associated)
    {
        var listener = ResponseListener.AttachTo(pushed, request);
        var prompting = (ResponseListener)associated.Listener!;

        // A server may push only for an origin that it is known to serve (RFC 9113 §8.4.1).
        if (listener.Scheme != prompting.Scheme || !string.Equals(listener.Authority, prompting.Authority, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var promised = new Http2Request(new HttpMethod(request.GetString(":method"u8)!), request.GetString(":path"u8))
        {
            Scheme = listener.Scheme,
            Authority = listener.Authority,
            Headers = [.. HeaderList.CopyOf(request)],
        };

        return _pushes.Writer.TryWrite(new Http2Push(promised, new Http2Stream(pushed, listener), associated.Id));
    }

    public void OnEnded()
    {
        _notices.Writer.TryComplete();
        _pushes.Writer.TryComplete();
    }

    // RFC 7838 §4
    private static Http2AltSvc? ReadAltSvc(in Frame frame)
    {
        var rest = frame.Content;
        var isValid = TryTakeOrigin(ref rest, out var origin) && (frame.StreamId == 0) == (origin.Length > 0);
        return isValid ? new Http2AltSvc(frame.StreamId, origin.Length > 0 ? origin : null, PeerText.Decode(rest)) : null;
    }

    // RFC 8336 §2.1 and §2.2
    private static Http2OriginSet? ReadOriginSet(in Frame frame)
    {
        var origins = new List<string>();
        var rest = frame.Content;

        while (TryTakeOrigin(ref rest, out var origin))
        {
            origins.Add(origin);
        }

        var hasReservedFlag = ((byte)frame.Header.Flags & 0x0F) != 0;
        return frame.StreamId == 0 && rest.IsEmpty && !hasReservedFlag ? new Http2OriginSet(origins) : null;
    }

    private static bool TryTakeOrigin(ref ReadOnlySpan<byte> source, out string origin)
    {
        if (!BinaryPrimitives.TryReadUInt16BigEndian(source, out var length) || source.Length < 2 + length)
        {
            origin = "";
            return false;
        }

        origin = PeerText.Decode(source.Slice(2, length));
        source = source[(2 + length)..];
        return true;
    }
}
