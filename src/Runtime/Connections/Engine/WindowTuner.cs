namespace Plait.Connections;

/// <summary>
/// Repays a stream's window, and doubles it while it is what holds a download back: that is, while half of it is read
/// within two round trips, by a reader that runs out of bytes. The round trip is known from SETTINGS, so this costs no PING.
/// </summary>
internal struct WindowTuner
{
    /// <summary>On a very short link, scheduling delays outweigh the round trip.</summary>
    private static readonly TimeSpan ShortestRoundTrip = TimeSpan.FromMilliseconds(1);

    private long? _lastUpdate;
    private bool _hasCaughtUp;

    public void Release(Exchange exchange, int count, bool hasCaughtUp)
    {
        var connection = exchange.Connection;
        _hasCaughtUp |= hasCaughtUp;

        if (!connection.Session.ReleaseWindow(exchange, count))
        {
            return;
        }

        var time = connection.Options.TimeProvider;
        var roundTrip = connection.Acknowledgements.RoundTripTime ?? TimeSpan.Zero;
        var quickly = 2 * (roundTrip > ShortestRoundTrip ? roundTrip : ShortestRoundTrip);
        var size = exchange.ReceiveWindow.Size;
        var growth = (int)Math.Min(size, connection.Options.MaxStreamWindow - size);

        if (growth > 0 && _hasCaughtUp && _lastUpdate is { } last && time.GetElapsedTime(last) < quickly)
        {
            connection.Session.GrowWindow(exchange, growth);
        }

        _lastUpdate = time.GetTimestamp();
        _hasCaughtUp = false;
    }
}
