using System.Threading.Tasks.Sources;

namespace Plait.Threading;

/// <summary>
/// Wakes one waiter, without allocating. A wake-up only says "look again": the waiter rechecks its condition and its
/// token. It resumes on the thread pool, so <see cref="Set"/> is safe under a lock.
/// </summary>
internal sealed class AsyncSignal : IValueTaskSource, IThreadPoolWorkItem
{
    private const int Idle = 0;
    private const int Raised = 1;
    private const int Waiting = 2;

    private ManualResetValueTaskSourceCore<bool> _core;
    private CancellationTokenRegistration _registration;
    private int _state;

    public void Set()
    {
        var state = Volatile.Read(ref _state);

        while (state != Raised)
        {
            var seen = Interlocked.CompareExchange(ref _state, state == Waiting ? Idle : Raised, state);

            if (seen != state)
            {
                state = seen;
                continue;
            }

            if (state == Waiting)
            {
                // The global queue is first in, first out. Callers woken by one read therefore all run before the
                // write loop that the first of them wakes, and their next requests leave in one write.
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }

            return;
        }
    }

    /// <summary>Completes on the next <see cref="Set"/>, on one since the last wait, or on cancellation. It never throws.</summary>
    public ValueTask WaitAsync(CancellationToken cancellation = default)
    {
        _core.Reset();

        if (Interlocked.CompareExchange(ref _state, Waiting, Idle) == Raised)
        {
            Volatile.Write(ref _state, Idle);
            return ValueTask.CompletedTask;
        }

        _registration = cancellation.UnsafeRegister(static signal => ((AsyncSignal)signal!).Set(), this);
        return new ValueTask(this, _core.Version);
    }

    void IThreadPoolWorkItem.Execute() => _core.SetResult(true);

    void IValueTaskSource.GetResult(short token)
    {
        _registration.Unregister();
        _registration = default;
        _core.GetResult(token);
    }

    ValueTaskSourceStatus IValueTaskSource.GetStatus(short token) => _core.GetStatus(token);

    void IValueTaskSource.OnCompleted(Action<object?> continuation, object? state, short token, ValueTaskSourceOnCompletedFlags flags) =>
        _core.OnCompleted(continuation, state, token, flags);
}
