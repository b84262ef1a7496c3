using Plait.Connections;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A call that waits for a stream. Its task completes once its request has been sent on its behalf.</summary>
internal sealed class Waiter : TaskCompletionSource
{
    public Waiter(Exchange exchange, long startedAt, long joinedAt)
        : base(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        Exchange = exchange;
        StartedAt = startedAt;
        JoinedAt = joinedAt;
        Node = new LinkedListNode<Waiter>(this);
    }

    public Exchange Exchange { get; }

    /// <summary>When its first attempt began, which gives it its place.</summary>
    public long StartedAt { get; }

    /// <summary>When this attempt began to wait, by the clock of the options.</summary>
    public long JoinedAt { get; }

    /// <summary>Ends the wait of a call that has outlived the timeout of a dial, when its own is up.</summary>
    public ITimer? Expiry { get; set; }

    public LinkedListNode<Waiter> Node { get; }

    /// <summary>The caller's AsyncLocal values, for the user's callbacks in a dial that this call causes.</summary>
    public ExecutionContext? Context { get; } = ExecutionContext.Capture();
}

/// <summary>Waiting calls, oldest first, so that a resent call gets its old place back. The pool's lock guards it.</summary>
internal sealed class WaitingLine
{
    private readonly LinkedList<Waiter> _waiters = new();
    private volatile bool _isEmpty = true;

    /// <summary>May be read without the lock.</summary>
    public bool IsEmpty => _isEmpty;

    public Waiter? First => _waiters.First?.Value;

    public void Add(Waiter waiter)
    {
        var before = waiter.StartedAt < First?.StartedAt ? null : _waiters.Last;

        while (before is not null && before.Value.StartedAt > waiter.StartedAt)
        {
            before = before.Previous;
        }

        if (before is null)
        {
            _waiters.AddFirst(waiter.Node);
        }
        else
        {
            _waiters.AddAfter(before, waiter.Node);
        }

        _isEmpty = false;
    }

    /// <summary>Returns false if the waiter has already left the line.</summary>
    public bool Remove(Waiter waiter)
    {
        if (waiter.Node.List is null)
        {
            return false;
        }

        waiter.Expiry?.Dispose();
        _waiters.Remove(waiter.Node);
        _isEmpty = _waiters.Count == 0;
        return true;
    }

    public void Fail(Waiter waiter, Fault fault)
    {
        if (Remove(waiter))
        {
            waiter.SetException(fault.ToException());
        }
    }

    public void FailAll(Fault fault)
    {
        while (First is { } waiter)
        {
            Fail(waiter, fault);
        }
    }

    /// <summary>A copy, so that waiters can leave while it is walked.</summary>
    public Waiter[] ToArray() => [.. _waiters];
}
