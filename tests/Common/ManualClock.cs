using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;

namespace Plait.Tests;

/// <summary>A fake clock that also tells when a timer has been set, so that a test never advances it too early.</summary>
internal sealed class ManualClock : FakeTimeProvider
{
    private readonly ConcurrentDictionary<ITimer, TimeSpan> _armed = new();
    private int _timersCreated;

    public int TimersCreated => Volatile.Read(ref _timersCreated);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new ObservedTimer(this, callback, state);
        timer.Change(dueTime, period);
        Interlocked.Increment(ref _timersCreated);
        return timer;
    }

    public Task WaitForTimerAsync(TimeSpan dueTime) => Waiting.UntilAsync(() => _armed.Values.Contains(dueTime));

    /// <summary>Waits until a timer is set to that time, and then lets it pass.</summary>
    public async Task FireAsync(TimeSpan dueTime)
    {
        await WaitForTimerAsync(dueTime);
        Advance(dueTime);
    }

    private ITimer CreateInnerTimer(TimerCallback callback) =>
        base.CreateTimer(callback, state: null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    private sealed class ObservedTimer : ITimer
    {
        private readonly ManualClock _clock;
        private readonly ITimer _inner;

        public ObservedTimer(ManualClock clock, TimerCallback callback, object? state)
        {
            _clock = clock;

            _inner = clock.CreateInnerTimer(unused =>
            {
                clock._armed.TryRemove(this, out _);
                callback(state);
            });
        }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            var isChanged = _inner.Change(dueTime, period);
            _clock._armed[this] = dueTime;
            return isChanged;
        }

        public void Dispose()
        {
            _inner.Dispose();
            _clock._armed.TryRemove(this, out _);
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
