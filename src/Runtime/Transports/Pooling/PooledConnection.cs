using Plait.Connections;
using Plait.Dialing;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Transports;

/// <summary>A connection in a pool, which retires when it is idle or old.</summary>
internal sealed class PooledConnection
{
    private readonly Http2Options _options;
    private readonly ITimer _idleTimer;
    private readonly ITimer _lifetimeTimer;
    private volatile bool _isAccountedFor;

    public PooledConnection(Wire wire, Origin origin, Http2Options options, Action<PooledConnection> onClosed)
    {
        Multiplexer = wire.Multiplexer;
        Origin = origin;
        _options = options;
        _lifetimeTimer = Detached.Timer(options.TimeProvider, CheckLifetime, Timeout.InfiniteTimeSpan);
        _idleTimer = Detached.Timer(options.TimeProvider, CheckIdle, Timeout.InfiniteTimeSpan);
        _lifetimeTimer.Restart(options.ConnectionLifetime);
        _idleTimer.Restart(options.IdleTimeout);
        Completion = Detached.Run(() => WatchAsync(wire, onClosed));
    }

    public Multiplexer Multiplexer { get; }

    public Origin Origin { get; }

    /// <summary>Completes when the connection is closed and has left its pool.</summary>
    public Task Completion { get; }

    public Health Health => Multiplexer.Liveness.Health;

    /// <summary>Whether it takes calls, or is about to prove that it can.</summary>
    public bool IsUsable => Multiplexer.HasSettings && Multiplexer.Refusal is null && Health != Health.Unresponsive;

    public bool TryOpen(Exchange exchange) => IsUsable && Multiplexer.TryOpen(exchange, _options.MaxStreamsPerConnection);

    /// <summary>Gives, once, the reason why the server ended this connection before it carried any request.</summary>
    public Fault? TakeRefusalIfNeverUsed()
    {
        if (_isAccountedFor || !Multiplexer.HasSettings || Multiplexer.Refusal is not { } refusal)
        {
            return null;
        }

        _isAccountedFor = true;
        return refusal.Kind != Http2ErrorKind.Aborted && Multiplexer.GetStatistics().StreamsOpened == 0 ? refusal : null;
    }

    public Http2ConnectionInfo Describe() => new(Origin.Uri, Multiplexer.Refusal is not null, Multiplexer.GetStatistics());

    // Until the server's SETTINGS, only the dial's limits count.
    private void CheckLifetime()
    {
        if (Multiplexer.HasSettings)
        {
            Multiplexer.Drain();
        }
        else
        {
            _lifetimeTimer.Restart(_options.ConnectionLifetime);
        }
    }

    private void CheckIdle()
    {
        if ((Multiplexer.HasSettings ? Multiplexer.DrainIfIdleFor(_options.IdleTimeout) : _options.IdleTimeout) is { } remaining)
        {
            _idleTimer.Restart(remaining);
        }
    }

    private async Task WatchAsync(Wire wire, Action<PooledConnection> onClosed)
    {
        using (_idleTimer)
        using (_lifetimeTimer)
        using (await Multiplexer.Ready.ConfigureAwait(false) ? Instruments.TrackConnection(Multiplexer, Origin) : null)
        {
            await wire.Completion.ConfigureAwait(false);
            onClosed(this);
        }
    }
}
