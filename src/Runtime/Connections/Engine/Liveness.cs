using Plait.Protocol;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>
/// Finds out whether a silent server is still there, since a NAT or load balancer drops a connection without a word. It
/// asks only when there is a reason, because servers answer frequent PINGs with GOAWAY. The connection's lock guards it.
/// </summary>
internal sealed class Liveness : IDisposable
{
    /// <summary>A stream that is given up after this much silence has probably timed out. One that is given up sooner says little.</summary>
    private static readonly TimeSpan TellingSilence = TimeSpan.FromMilliseconds(250);

    /// <summary>The least time between probes for streams that were given up quickly.</summary>
    private static readonly TimeSpan ProbeSpacing = TimeSpan.FromSeconds(1);

    /// <summary>How much longer than a round trip an answer may take before it is overdue.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(100);

    /// <summary>gRPC servers close a connection that keeps sending PINGs with no response in between.</summary>
    private const int MaxPingsBetweenResponses = 2;

    private readonly Multiplexer _connection;
    private readonly IConnectionOwner _owner;
    private readonly TimeProvider _time;
    private readonly TimeSpan _interval;
    private readonly TimeSpan? _trustedSilence;

    private ITimer? _timer;
    private ITimer? _overdueTimer;
    private volatile Health _health;
    private long _heardAt;
    private long _firstUnheardStreamId;
    private long? _probedAt;
    private int _pingsSinceResponse;
    private int _doubtsWhenHeard;
    private bool _isInDoubt;
    private bool _isWatching;

    public Liveness(Multiplexer connection, IConnectionOwner owner)
    {
        _connection = connection;
        _owner = owner;
        _time = connection.Options.TimeProvider;
        _interval = connection.Options.KeepAliveInterval;
        _trustedSilence = owner.TrustedSilence;
        _heardAt = _time.GetTimestamp();
    }

    /// <summary>May be read without the lock.</summary>
    public Health Health => _health;

    private bool KeepsAlive => _interval != Timeout.InfiniteTimeSpan;

    private bool MayProbe => _health == Health.Sound && _connection.HasSettings && _connection.EndFault is null;

    private StreamTable Streams => _connection.Session.Streams;

    public TimeSpan SilenceAt(long now) => _time.GetElapsedTime(_heardAt, now);

    /// <summary>Whether a new stream may be trusted to the connection. If not, the owner hears when that changes.</summary>
    public bool Vouch(long now)
    {
        if (_trustedSilence is not { } trusted)
        {
            return true;
        }

        if (SilenceAt(now) >= trusted || IsDoubtDue(now) || _owner.Doubts != _doubtsWhenHeard)
        {
            Probe(now);
        }

        return _health == Health.Sound;
    }

    public void OnHeard(long now)
    {
        _heardAt = now;
        _firstUnheardStreamId = Streams.NextLocalId;
        _doubtsWhenHeard = _owner.Doubts;
        _isInDoubt = false;

        if (_health != Health.Sound)
        {
            _health = Health.Sound;
            _overdueTimer?.Dispose();
            _owner.OnAvailabilityChanged();
            _isWatching = false;
        }

        KeepWatch(now);
    }

    public void OnResponse() => _pingsSinceResponse = 0;

    public void OnStreamOpened(long now) => KeepWatch(now);

    /// <summary>The caller left before the response ended. A timeout and a cancellation look alike from here.</summary>
    public void OnStreamGivenUp(Exchange exchange)
    {
        if (_trustedSilence is null || _connection.Refusal is not null)
        {
            return;
        }

        var now = _time.GetTimestamp();
        _isInDoubt |= exchange.Id >= _firstUnheardStreamId;

        if (_time.GetElapsedTime(Math.Max(_heardAt, exchange.OpenedAt), now) >= TellingSilence || IsDoubtDue(now))
        {
            _owner.OnDoubt();
            Probe(now);
        }
    }

    public void Dispose()
    {
        _timer?.Dispose();
        _overdueTimer?.Dispose();
    }

    private bool IsDoubtDue(long now) => _isInDoubt && (_probedAt is not { } last || _time.GetElapsedTime(last, now) >= ProbeSpacing);

    private void Probe(long now, bool isKeepAlive = false)
    {
        if (!MayProbe)
        {
            return;
        }

        var session = _connection.Session;

        if (isKeepAlive || ++_pingsSinceResponse <= MaxPingsBetweenResponses)
        {
            _connection.Acknowledgements.SendPing(session);
        }
        else
        {
            // An empty SETTINGS frame is acknowledged too (RFC 9113 §6.5.3).
            _connection.Acknowledgements.ExpectSettingsAcknowledgement();
            session.SendSettings(session.Local.Latest);
        }

        _health = Health.Suspect;
        _probedAt = now;

        var roundTrip = Math.Min(_connection.Acknowledgements.RoundTripTime.GetValueOrDefault().Ticks, ProbeSpacing.Ticks);
        _overdueTimer = Detached.Timer(_connection.Options.SystemTime, () => OnOverdue(now), TimeSpan.FromTicks(roundTrip) + Slack);
        Watch(now);
    }

    private void OnOverdue(long probedAt)
    {
        using (_connection.Enter())
        {
            if (_health == Health.Suspect && _probedAt == probedAt)
            {
                _health = Health.Unresponsive;
                _owner.OnAvailabilityChanged();
            }
        }
    }

    private void KeepWatch(long now)
    {
        if (KeepsAlive && !_isWatching)
        {
            Watch(now);
        }
    }

    /// <summary>Does what is due, or sets the timer for when it will be.</summary>
    private void Watch(long now)
    {
        _isWatching = false;

        if (_health != Health.Sound)
        {
            if (HasPassed(_connection.Options.KeepAliveTimeout, _probedAt!.Value, now))
            {
                GiveUp();
            }
        }
        else if (KeepsAlive && (Streams.Count > 0 || Streams.NextLocalId > _firstUnheardStreamId) && HasPassed(_interval, _heardAt, now))
        {
            Probe(now, isKeepAlive: true);
        }
    }

    private bool HasPassed(TimeSpan limit, long since, long now)
    {
        if (limit == Timeout.InfiniteTimeSpan || _connection.EndFault is not null)
        {
            return false;
        }

        var left = limit - _time.GetElapsedTime(since, now);

        if (left > TimeSpan.Zero)
        {
            _isWatching = true;
            _timer ??= Detached.Timer(_time, OnTimer, Timeout.InfiniteTimeSpan);
            _timer.Restart(left);
        }

        return left <= TimeSpan.Zero;
    }

    private void OnTimer()
    {
        using (_connection.Enter())
        {
            Watch(_time.GetTimestamp());
        }
    }

    private void GiveUp()
    {
        if (KeepsAlive)
        {
            var message = $"The server did not answer a keep-alive PING within {_connection.Options.KeepAliveTimeout}.";
            _connection.Abort(new Fault(Http2ErrorKind.KeepAliveTimeout, message));
        }
        else
        {
            // Nobody asked for calls to be failed, and the server may only be slow.
            _connection.Drain();
        }
    }
}
