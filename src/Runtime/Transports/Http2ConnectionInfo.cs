namespace Plait;

/// <summary>One connection of an <see cref="Http2Transport"/> at one moment.</summary>
public sealed class Http2ConnectionInfo
{
    internal Http2ConnectionInfo(Uri origin, bool isClosing, Http2Statistics statistics)
    {
        Origin = origin;
        IsClosing = isClosing;
        Statistics = statistics;
    }

    /// <summary>The scheme, host and port that it serves.</summary>
    public Uri Origin { get; }

    /// <summary>Whether it only finishes the calls that it has.</summary>
    public bool IsClosing { get; }

    /// <summary>Its counters.</summary>
    public Http2Statistics Statistics { get; }
}
