using Plait.Connections;
using Plait.Dialing;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Transports;

/// <summary>
/// The connections to one origin, and the calls that wait for them. Its lock is taken before a connection's, never
/// after: a connection only asks for a dispatch, which then runs on the thread pool.
/// </summary>
internal sealed class OriginPool(Origin origin, ConnectionPool parent) : IConnectionOwner, IThreadPoolWorkItem
{
    /// <summary>The pause after failing to add a connection to ones that work.</summary>
    private static readonly TimeSpan RedialDelay = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly WaitingLine _line = new();

    private volatile PooledConnection[] _connections = [];
    private Dial? _dial;
    private int _isDispatchQueued;
    private bool _isForgotten;

    public Origin Origin => origin;

    public IReadOnlyList<PooledConnection> Connections => _connections;

    private int UsableCount => Array.FindAll(_connections, connection => connection.IsUsable).Length;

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

            var waiter = new Waiter(exchange, startedAt);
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
        Dial? dial;

        lock (_gate)
        {
            dial = _dial;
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

        if (dial is not null)
        {
            await dial.Cancellation.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await dial.Completion.ConfigureAwait(false);
        }

        await Task.WhenAll(connections.Union(_connections).Select(connection => connection.Completion)).ConfigureAwait(false);
    }

    public void OnAvailabilityChanged()
    {
        if (!_line.IsEmpty && Interlocked.Exchange(ref _isDispatchQueued, 1) == 0)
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

    private void Cancel(Waiter waiter, CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (_line.Remove(waiter))
            {
                waiter.SetCanceled(cancellation);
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

    /// <summary>Serves the line in order, and dials if someone is left in it.</summary>
    private void Dispatch()
    {
        if (parent.IsClosed)
        {
            _line.FailAll(ConnectionPool.Disposed with { IsUnprocessed = true });
        }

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

        if (_dial is null && _line.First is { } first && UsableCount < parent.Options.MaxConnectionsPerOrigin)
        {
            var cancellation = new CancellationTokenSource();
            _dial = new Dial(cancellation, Detached.Run(() => DialAsync(first.Context, cancellation.Token)));
        }

        if (_dial is null && _line.IsEmpty && _connections.Length == 0)
        {
            _isForgotten = true;
            parent.Forget(this);
        }
    }

    private bool TryServe(Waiter waiter)
    {
        try
        {
            return TryOpen(waiter.Exchange) && waiter.TrySetResult();
        }
        catch (Http2Exception error)
        {
            return waiter.TrySetException(error);
        }
    }

    /// <summary>One dial serves the whole line, so it has no caller's token. Its callbacks see the first caller's context.</summary>
    private async Task DialAsync(ExecutionContext? context, CancellationToken cancellation)
    {
        if (context is not null)
        {
            ExecutionContext.Restore(context);
        }

        try
        {
            var offer = parent.Options.Http2Only ? Offer.Http2 : Offer.Http2OrHttp11;
            Add(await parent.Dialer.DialAsync(origin, offer, StartAsync, cancellation).ConfigureAwait(false));
        }
        catch (Exception error)
        {
            if (!TryFailLine(error))
            {
                var pause = Task.Delay(RedialDelay, parent.Options.TimeProvider, cancellation);
                await pause.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        lock (_gate)
        {
            _dial = null;
            Dispatch();
        }
    }

    private ValueTask<Wire> StartAsync(Stream stream, CancellationToken cancellation)
    {
        if (Dialer.AllowsHttp2(stream, origin))
        {
            return Wire.StartAsync(stream, parent.Options, this, cancellation);
        }

        parent.Fallback.Origins.Adopt(origin, stream);
        throw new Fault(Http2ErrorKind.Http2Unavailable, $"{origin} does not offer HTTP/2 by ALPN.") { IsUnprocessed = true }.ToException();
    }

    /// <summary>Returns false if the line can go on waiting for connections that work.</summary>
    private bool TryFailLine(Exception error)
    {
        var fault = (error as Http2Exception)?.Fault
            ?? new Fault(Http2ErrorKind.ConnectFailed, $"Could not connect to {origin}: {error.Message}") { Cause = error };

        lock (_gate)
        {
            if (UsableCount > 0 && fault.Kind != Http2ErrorKind.Http2Unavailable)
            {
                return false;
            }

            _line.FailAll(fault with { IsUnprocessed = true });
            return true;
        }
    }

    private void Add(Wire wire)
    {
        PooledConnection connection;

        lock (_gate)
        {
            connection = new PooledConnection(wire, origin, parent.Options, Remove);
            _connections = [.. _connections, connection];
        }

        if (parent.IsClosed)
        {
            connection.Multiplexer.Abort(ConnectionPool.Disposed);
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

    private sealed record Dial(CancellationTokenSource Cancellation, Task Completion);
}
