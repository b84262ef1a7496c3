namespace Plait;

/// <summary>The counters of one connection at one moment.</summary>
public sealed record Http2Statistics
{
    internal Http2Statistics()
    {
    }

    /// <summary>The requests sent so far.</summary>
    public long StreamsOpened { get; internal init; }

    /// <summary>The streams that are not yet closed, pushed ones included.</summary>
    public int ActiveStreams { get; internal init; }

    /// <summary>The bytes written, before TLS.</summary>
    public long BytesSent { get; internal init; }

    /// <summary>The bytes read, after TLS.</summary>
    public long BytesReceived { get; internal init; }

    /// <summary>How many bytes of content the connection's flow-control window lets us send.</summary>
    public long SendWindow { get; internal init; }

    /// <summary>How long the latest acknowledgement of a PING or of SETTINGS took, or null before the first.</summary>
    public TimeSpan? RoundTripTime { get; internal init; }
}
