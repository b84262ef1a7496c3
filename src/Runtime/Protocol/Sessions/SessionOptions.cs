namespace Plait.Protocol;

internal sealed record SessionOptions(Role Role)
{
    public Http2Settings Settings { get; init; } = new();

    public Http2Limits Limits { get; init; } = new();

    public int ConnectionWindow { get; init; } = 16 * 1024 * 1024;

    /// <summary>DATA and HEADERS payloads are padded to a multiple of this, from 2 to 256. 0 is no padding.</summary>
    public int PaddingBlock { get; init; }

    /// <summary>Whether a client overlooks a server's harmless departures from RFC 9113.</summary>
    public bool IsTolerant { get; init; }

    public IFrameObserver? Observer { get; init; }
}
