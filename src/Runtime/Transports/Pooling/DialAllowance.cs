using Plait.Threading;

namespace Plait.Transports;

/// <summary>
/// How long an origin's next dial may run if its owner leaves. Where a handshake takes longer than any caller waits, only
/// a dial that outlives its owner gets through, so each one that is cut short doubles this for a while.
/// </summary>
/// <param name="time">A clock that runs.</param>
/// <param name="onExpired">Called, under no lock, when it is time for <see cref="Reset"/>.</param>
internal sealed class DialAllowance(TimeProvider time, Action onExpired)
{
    /// <summary>So that calls which are cancelled at once do not cost a connection each.</summary>
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan LongestGrace = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(1);

    private TimeSpan _value = Shortest;
    private ITimer? _timer;

    public bool IsRaised => _timer is not null;

    /// <summary>How much longer a dial of this age may run, now that its owner has left.</summary>
    public TimeSpan GraceAt(TimeSpan age) => TimeSpan.FromTicks(Math.Clamp((_value - age).Ticks, 0, LongestGrace.Ticks));

    public void Raise(TimeSpan tooShort)
    {
        _value = 2 * tooShort;
        _timer ??= Detached.Timer(time, onExpired, Timeout.InfiniteTimeSpan);
        _timer.Restart(Memory);
    }

    public void Reset()
    {
        _value = Shortest;
        _timer?.Dispose();
        _timer = null;
    }
}
