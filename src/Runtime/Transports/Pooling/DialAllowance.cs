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

    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(1);

    private ITimer? _timer;

    public TimeSpan Value { get; private set; } = Shortest;

    public bool IsRaised => _timer is not null;

    public void Raise(TimeSpan tooShort)
    {
        Value = 2 * tooShort;
        _timer ??= Detached.Timer(time, onExpired, Timeout.InfiniteTimeSpan);
        _timer.Restart(Memory);
    }

    public void Reset()
    {
        Value = Shortest;
        _timer?.Dispose();
        _timer = null;
    }
}
