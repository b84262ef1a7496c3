namespace Plait.Threading;

/// <summary>Starts work that outlives a call, and so must not keep that call's AsyncLocal values alive.</summary>
internal static class Detached
{
    public static Task Run(Func<Task> work)
    {
        using (ExecutionContext.SuppressFlow())
        {
            return Task.Run(work);
        }
    }

    /// <summary>Creates a timer that fires once, after <paramref name="delay"/>.</summary>
    public static ITimer Timer(TimeProvider time, Action callback, TimeSpan delay)
    {
        using (ExecutionContext.SuppressFlow())
        {
            return time.CreateTimer(static state => ((Action)state!)(), callback, delay, Timeout.InfiniteTimeSpan);
        }
    }

    public static void Restart(this ITimer timer, TimeSpan delay) => timer.Change(delay, Timeout.InfiniteTimeSpan);
}
