namespace Plait.Transports;

/// <summary>The transport of every client that is given none. It lives as long as the process.</summary>
internal static class DefaultTransport
{
    /// <summary>A browser has no sockets, but only fetch.</summary>
    public static Transport Instance { get; } = OperatingSystem.IsBrowser()
        ? new HttpClientTransport(new HttpClient { Timeout = Timeout.InfiniteTimeSpan }) { LeavesTimeoutToOptions = true }
        : new Http2Transport();
}
