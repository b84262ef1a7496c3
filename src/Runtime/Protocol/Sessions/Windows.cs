namespace Plait.Protocol;

/// <summary>How much we may send. A change of settings can take it below zero (RFC 9113 §6.9.2).</summary>
internal struct SendWindow(int size)
{
    public long Available { get; private set; } = size;

    public void Consume(int count) => Available -= count;

    /// <summary>Returns false if the window would overflow (RFC 9113 §6.9.1).</summary>
    public bool TryAdjust(int delta)
    {
        Available += delta;
        return Available <= int.MaxValue;
    }
}

/// <summary>How much the peer may send, and the credit that we owe it.</summary>
internal struct ReceiveWindow(int size)
{
    private long _available = size;
    private int _owed;

    public long Size { get; private set; } = size;

    /// <summary>How much more can arrive before an update may be called for.</summary>
    public readonly long UntilUpdate => _available - (Size / 2);

    /// <summary>Returns false if the peer overran the window. An empty frame fits even a negative one.</summary>
    public bool TryConsume(int count)
    {
        _available -= count;
        return count == 0 || _available >= 0;
    }

    /// <summary>Returns the increment to announce now. That is 0 until half the window is owed, to keep updates few.</summary>
    public int Release(int count)
    {
        _owed += count;

        if (_owed < Size / 2)
        {
            return 0;
        }

        var increment = _owed;
        _available += increment;
        _owed = 0;
        return increment;
    }

    /// <summary>Follows a change that the peer is told of separately, by SETTINGS or WINDOW_UPDATE.</summary>
    public void Resize(int delta)
    {
        Size += delta;
        _available += delta;
    }
}
