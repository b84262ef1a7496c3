using Plait.Connections;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>
/// The connections to one origin, and the calls that wait for them. Its lock is taken before a connection's, never
/// after: a connection only asks for a dispatch, which then runs on the thread pool.
/// </summary>
internal sealed class OriginPool : IConnectionOwner, IThreadPoolWorkItem
{
    /// <summary>A connection is asked for no proof within this time of its last, so that the call gets its turn.</summary>
    private static readonly TimeSpan ShortestTrust = TimeSpan.FromMilliseconds(100);

    private readonly Lock _gate = new();
    private readonly WaitingLine _line = new();
    private readonly ConnectionPool _parent;
    private readonly OriginDialer _dialer;

    private volatile PooledConnection[] _connections = [];
    private int _doubts;
    private int _isDispatchQueued;
    private bool _isForgotten;

    public OriginPool(Origin origin, ConnectionPool parent)
    {
        Origin = origin;
        _parent = parent;
        _dialer = new OriginDialer(this, parent, _line, _gate);
    }

    public Origin Origin { get; }

    public IEnumerable<PooledConnection> Connections => _connections.Where(connection => connection.Multiplexer.HasSettings);

    public int UsableCount => Array.FindAll(_connections, connection => connection.IsUsable).Length;

    /// <summary>Whether a connection is open, even one whose answer is overdue: its server may only be slow.</summary>
    public bool MayYetServe => Connections.Any(connection => connection.Multiplexer.Refusal is null);

    int IConnectionOwner.Doubts => _doubts + _parent.Doubts;

    TimeSpan? IConnectionOwner.TrustedSilence =>
        TimeSpan.FromTicks(Math.Max(Math.Min(TicksOf(Options.TrustedSilence), TicksOf(Options.KeepAliveInterval)), ShortestTrust.Ticks));

    private Http2Options Options => _parent.Options;

    /// <summary>The usual path, which takes no lock of the pool's. It never overtakes a waiting call.</summary>
    public bool TryOpenAtOnce(Exchange exchange) => _line.IsEmpty && TryOpen(exchange);

    /// <summary>Returns null if this pool has just been dropped for being empty, and a new one is needed.</summary>
    public Waiter? TryEnqueue(Exchange exchange, long startedAt)
    {
        lock (_gate)
        {
            if (_isForgotten)
            {
                return null;
            }

            var waiter = new Waiter(exchange, startedAt, Options.TimeProvider.GetTimestamp());
            _dialer.Review();
            _line.Add(waiter);
            Dispatch();
            return waiter;
        }
    }

    public async ValueTask WaitAsync(Waiter waiter, CancellationToken cancellation)
    {
        using (cancellation.UnsafeRegister((_, token) => Cancel(waiter, token), state: null))
        {
            await waiter.Task.ConfigureAwait(false);
        }
    }

    public async Task CloseAsync(bool aborts)
    {
        Task dial;

        lock (_gate)
        {
            dial = _dialer.Stop();
            Dispatch();
        }

        var connections = _connections;

        foreach (var connection in connections)
        {
            if (aborts)
            {
                connection.Multiplexer.Abort(ConnectionPool.Disposed);
            }
            else
            {
                connection.Multiplexer.Drain();
            }
        }

        await dial.ConfigureAwait(false);
        await Task.WhenAll(connections.Union(_connections).Select(connection => connection.Completion)).ConfigureAwait(false);
    }

    /// <summary>After a 421 (RFC 9110 §15.5.20). Its siblings were dialled in the same way, and so go with it.</summary>
    public void Retire(Multiplexer misdirected)
    {
        lock (_gate)
        {
            // Otherwise each late answer on an old connection would retire the new one.
            if (misdirected.Refusal is null)
            {
                Array.ForEach([.. Connections], connection => connection.Multiplexer.Drain());
            }
        }
    }

    public void OnDoubt()
    {
        Interlocked.Increment(ref _doubts);
        _parent.DoubtProxies();
    }

    public void OnSettings(Http2Settings settings) => _dialer.NoteStreamLimit(settings.MaxConcurrentStreams);

    public void OnAvailabilityChanged()
    {
        if ((!_line.IsEmpty || _dialer.HasDials) && Interlocked.Exchange(ref _isDispatchQueued, 1) == 0)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        Interlocked.Exchange(ref _isDispatchQueued, 0);

        lock (_gate)
        {
            Dispatch();
        }
    }

    // These three are called under the lock.

    /// <summary>Serves the line in order, and dials if someone is left in it.</summary>
    public void Dispatch()
    {
        if (_parent.IsClosed)
        {
            _line.FailAll(ConnectionPool.Disposed with { IsUnprocessed = true });
        }

        _dialer.Review();

        while (_line.First is { } waiter && TryServe(waiter))
        {
            _line.Remove(waiter);
        }

        foreach (var connection in _connections)
        {
            // Otherwise a server that closes every connection at once would be dialled without end.
            if (connection.TakeRefusalIfNeverUsed() is { } refusal && UsableCount == 0)
            {
                _line.FailAll(refusal with { IsRotation = false });
            }
        }

        if (!_dialer.IsDialling && _line.First is { } first && NeedsConnection())
        {
            _dialer.Start(first);
        }

        if (_dialer.IsAtRest && _line.IsEmpty && _connections.Length == 0)
        {
            _isForgotten = true;
            _parent.Forget(this);
        }
    }

    public PooledConnection Add(Wire wire)
    {
        var connection = new PooledConnection(wire, Origin, Options, Remove);
        _connections = [.. _connections, connection];

        if (_parent.IsClosed)
        {
            wire.Multiplexer.Abort(ConnectionPool.Disposed);
        }

        return connection;
    }

    /// <summary>A new connection takes the place of those whose answer is overdue, or came too late to stay within the cap.</summary>
    public void RetireReplaced()
    {
        var kept = 0;

        foreach (var connection in Connections.Reverse())
        {
            if (!connection.IsUsable || ++kept > Options.MaxConnectionsPerOrigin)
            {
                connection.Multiplexer.Drain();
            }
        }
    }

    private static long TicksOf(TimeSpan limit) => limit == Timeout.InfiniteTimeSpan ? long.MaxValue : limit.Ticks;

    private void Cancel(Waiter waiter, CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (_line.Remove(waiter))
            {
                waiter.SetCanceled(cancellation);
                Dispatch();
            }
        }
    }

    private bool TryOpen(Exchange exchange)
    {
        foreach (var connection in _connections)
        {
            if (connection.TryOpen(exchange))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The answer of a suspect connection comes sooner than a new one.</summary>
    private bool NeedsConnection() =>
        UsableCount < Options.MaxConnectionsPerOrigin
        && !Array.Exists(_connections, connection => connection is { IsUsable: true, Health: Health.Suspect });

    private bool TryServe(Waiter waiter)
    {
        try
        {
            return (TryOpen(waiter.Exchange) || _dialer.TryOpenEarly(waiter)) && waiter.TrySetResult();
        }
        catch (Http2Exception error)
        {
            return waiter.TrySetException(error);
        }
    }

    private void Remove(PooledConnection connection)
    {
        lock (_gate)
        {
            // The line hears of a connection that was never used before it is gone from the list.
            Dispatch();
            _connections = Array.FindAll(_connections, other => other != connection);
            Dispatch();
        }
    }
}
