using Plait.Connections;
using Plait.Dialing;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Transports;

/// <summary>Makes an origin's connections, with one <see cref="Dial"/> at a time for the line, and tells the line of those that fail.</summary>
internal sealed class OriginDialer
{
    /// <summary>Sent before the stream limit is known. RFC 9113 §6.5.2 advises servers to allow 100, and most allow this many.</summary>
    private const int MostEarlyCalls = 32;

    /// <summary>The pause after failing to add a connection to ones that work.</summary>
    private static readonly TimeSpan RedialDelay = TimeSpan.FromSeconds(1);

    private readonly OriginPool _pool;
    private readonly ConnectionPool _parent;
    private readonly WaitingLine _line;
    private readonly Lock _gate;
    private readonly DialAllowance _allowance;

    /// <summary>The one that the line waits for.</summary>
    private Dial? _current;

    /// <summary>With those that have been written off, and still carry early calls.</summary>
    private volatile Dial[] _running = [];
    private volatile int _maxEarlyCalls = MostEarlyCalls;

    /// <param name="pool">Where the connections go.</param>
    /// <param name="parent">The pool of all origins.</param>
    /// <param name="line">The calls that wait.</param>
    /// <param name="gate">The lock of <paramref name="pool"/>, which callers hold.</param>
    public OriginDialer(OriginPool pool, ConnectionPool parent, WaitingLine line, Lock gate)
    {
        _pool = pool;
        _parent = parent;
        _line = line;
        _gate = gate;
        _allowance = new DialAllowance(Options.SystemTime, () => Update(_allowance!.Reset));
    }

    public bool IsDialling => _current is not null;

    /// <summary>May be read without the lock.</summary>
    public bool HasDials => _running.Length > 0;

    /// <summary>Whether nothing is lost if the pool is dropped.</summary>
    public bool IsAtRest => !HasDials && !_allowance.IsRaised;

    private Http2Options Options => _parent.Options;

    public void Start(Waiter owner)
    {
        var dial = _current = new Dial(owner, _allowance, Options, _pool.OnAvailabilityChanged);
        _running = [.. _running, dial];
        dial.Completion = Detached.Run(() => RunAsync(dial));
    }

    public bool TryOpenEarly(Waiter waiter) => _current?.TryOpenEarly(waiter) == true;

    /// <summary>Needs no lock.</summary>
    public void NoteStreamLimit(int limit) => _maxEarlyCalls = Math.Clamp(limit, 1, MostEarlyCalls);

    /// <summary>Catches up with what has become of the dial, so that no later call shares its fate.</summary>
    public void Review()
    {
        foreach (var dial in _running)
        {
            if (dial.Connection?.Multiplexer is { HasSettings: false, Refusal: { Kind: not Http2ErrorKind.Aborted } fault })
            {
                Conclude(dial, fault);
            }

            dial.Review(hasWaiters: !_line.IsEmpty, isExtra: _pool.UsableCount > 0);
        }

        if (_current is { IsWrittenOff: true })
        {
            Conclude(_current, Dialer.Cancelled);
            _current = null;
        }
    }

    /// <summary>The task completes when every dial is over.</summary>
    public Task Stop()
    {
        _allowance.Reset();
        Array.ForEach(_running, dial => dial.Stop());
        return Task.WhenAll(Array.ConvertAll(_running, dial => dial.Completion));
    }

    private async Task RunAsync(Dial dial)
    {
        // A user's callbacks see the context of the call that caused them.
        if (dial.Owner.Context is { } context)
        {
            ExecutionContext.Restore(context);
        }

        var fault = await TryConnectAsync(dial).ConfigureAwait(false);
        Update(() => Conclude(dial, fault));

        if (dial.Outcome == DialOutcome.FailedBesideOthers)
        {
            await Task.Delay(RedialDelay, Options.TimeProvider, dial.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Update(() =>
        {
            dial.OnFinished();
            _current = _current == dial ? null : _current;
            _running = Array.FindAll(_running, other => other != dial);
        });
    }

    /// <summary>Returns null for a success.</summary>
    private async Task<Fault?> TryConnectAsync(Dial dial)
    {
        try
        {
            var offer = Options.Http2Only ? Offer.Http2 : Offer.Http2OrHttp11;
            await _parent.Dialer.DialAsync(_pool.Origin, offer, (stream, token) => EstablishAsync(dial, stream, token), dial.Token).ConfigureAwait(false);
            return null;
        }
        catch (Exception error)
        {
            var fault = error switch
            {
                _ when dial.Token.IsCancellationRequested => _parent.IsClosed ? ConnectionPool.Disposed : Dialer.Cancelled,
                Http2Exception ours => ours.Fault,
                _ => new Fault(Http2ErrorKind.ConnectFailed, $"Could not connect to {_pool.Origin}: {error.Message}") { Cause = error },
            };

            return dial.Connection?.Multiplexer.TryAbortBeforeSettings(fault) == false ? null : fault;
        }
    }

    private async ValueTask<Wire> EstablishAsync(Dial dial, Stream stream, CancellationToken cancellation)
    {
        var origin = _pool.Origin;

        if (!Dialer.AllowsHttp2(stream, origin))
        {
            _parent.Fallback.Origins.Adopt(origin, stream);
            throw new Fault(Http2ErrorKind.Http2Unavailable, $"{origin} does not offer HTTP/2 by ALPN.") { IsUnprocessed = true }.ToException();
        }

        await Dialer.RefuseOldTlsAsync(stream, origin).ConfigureAwait(false);
        var wire = new Wire(stream, Options, _pool);

        Update(() =>
        {
            // A call that a working connection will serve is not risked on one that may yet fail.
            var maxEarlyCalls = _pool.UsableCount > 0 ? 0 : Math.Min(_maxEarlyCalls, Options.MaxStreamsPerConnection);
            dial.OnConnected(_pool.Add(wire), maxEarlyCalls);
        });

        await wire.WaitForSettingsAsync(cancellation).ConfigureAwait(false);
        return wire;
    }

    private void Conclude(Dial dial, Fault? fault)
    {
        if (fault is null)
        {
            _pool.RetireReplaced();
        }

        if (dial.Outcome is not null)
        {
            return;
        }

        dial.Outcome = fault switch
        {
            null => DialOutcome.Connected,
            _ when dial.IsWrittenOff || dial.Token.IsCancellationRequested => DialOutcome.Stopped,
            { Kind: not Http2ErrorKind.Http2Unavailable } when _pool.MayYetServe => DialOutcome.FailedBesideOthers,
            _ => DialOutcome.Failed,
        };

        if (dial.Outcome == DialOutcome.Stopped && !_parent.IsClosed)
        {
            _allowance.Raise(tooShort: dial.Age);
        }
        else
        {
            _allowance.Reset();
        }

        if (dial.Outcome == DialOutcome.Failed)
        {
            FailLine(fault! with { IsUnprocessed = true }, mayWait: fault!.Kind == Http2ErrorKind.ConnectTimeout);
        }
        else if (dial.Outcome == DialOutcome.FailedBesideOthers && _pool.UsableCount == 0 && Options.ConnectTimeout != Timeout.InfiniteTimeSpan)
        {
            // The overdue connection may yet answer, but it has no longer for that than a new one would.
            FailLine(fault! with { IsUnprocessed = true }, mayWait: true);
        }
    }

    /// <summary>A call that joined late does not inherit a timeout: it waits out its own, for the next dial.</summary>
    private void FailLine(Fault fault, bool mayWait)
    {
        var timeout = Options.ConnectTimeout;

        foreach (var waiter in _line.ToArray())
        {
            var left = timeout - Options.TimeProvider.GetElapsedTime(waiter.JoinedAt);

            if (mayWait && left > timeout / 10)
            {
                waiter.Expiry ??= Detached.Timer(Options.TimeProvider, () => Update(() => Expire(waiter, fault)), left);
            }
            else
            {
                _line.Fail(waiter, fault);
            }
        }
    }

    private void Expire(Waiter waiter, Fault fault)
    {
        if (_pool.UsableCount == 0)
        {
            _line.Fail(waiter, fault);
        }
    }

    private void Update(Action change)
    {
        lock (_gate)
        {
            change();
            _pool.Dispatch();
        }
    }
}
