namespace Plait.Transports;

/// <summary>Counts how often a request has been sent, with its copies and the redirects that it led to.</summary>
internal sealed class AttemptCounter
{
    private int _count;

    /// <summary>Counts one more, and gives how many came before it.</summary>
    public int Begin() => Interlocked.Increment(ref _count) - 1;
}
