using Plait.Protocol;

namespace Plait.Connections;

/// <summary>The streams that were opened before the server's first SETTINGS, and what their failures mean.</summary>
internal struct EarlyStreams(int firstId)
{
    private long _endId;
    private long _firstExcessId;

    public void OnFirstSettings(Http2Settings settings, long nextId)
    {
        _endId = nextId;
        _firstExcessId = firstId + (2L * settings.MaxConcurrentStreams);
    }

    /// <summary>For a stream whose response had not begun.</summary>
    public readonly Fault Judge(Exchange exchange, Fault fault, bool hasSettings)
    {
        // The dial has failed, and sending a safe request again doubles nothing (RFC 9110 §9.2.1).
        if (!hasSettings)
        {
            return exchange.IsSafe ? fault with { IsUnprocessed = true } : fault;
        }

        // A server may turn away a stream beyond its limit with either code (RFC 9113 §5.1.2).
        var isTurnedAway = fault is { Kind: Http2ErrorKind.Refused, Code: Http2ErrorCode.RefusedStream }
            or { Kind: Http2ErrorKind.StreamReset, Code: Http2ErrorCode.ProtocolError };

        return isTurnedAway && exchange.Id >= _firstExcessId && exchange.Id < _endId
            ? Fault.ResetByPeer(Http2ErrorCode.RefusedStream) with { IsPremature = true }
            : fault;
    }
}
