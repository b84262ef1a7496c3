namespace Plait.Connections;

/// <summary>
/// Repays a stream's window, and doubles it while it is what holds a download back: that is, while half of it is read
/// within two round trips. The round trip is known from SETTINGS, so this costs no PING.
/// </summary>
internal struct WindowTuner
{
    /// <summary>On a very short link, scheduling delays outweigh the round trip.</summary>
    private static readonly TimeSpan ShortestRoundTrip = TimeSpan.FromMilliseconds(1);

    private long? _lastUpdate;

    public void Release(Exchange exchange, int count)
    {
        var connection = exchange.Connection;

        if (!connection.Session.ReleaseWindow(exchange, count))
        {
            return;
        }

        var time = connection.Options.TimeProvider;
        var roundTrip = connection.Acknowledgements.RoundTripTime ?? TimeSpan.Zero;
        var quickly = 2 * (roundTrip > ShortestRoundTrip ? roundTrip : ShortestRoundTrip);
        var size = exchange.ReceiveWindow.Size;
        var growth = (int)Math.Min(size, connection.Options.MaxStreamWindow - size);

        if (growth > 0 && _lastUpdate is { } last && time.GetElapsedTime(last) < quickly)
        {
            connection.Session.GrowWindow(exchange, growth);
        }

        _lastUpdate = time.GetTimestamp();
    }
}
