using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Decides whether one call is sent again, and after how long (RFC 9113 §8.7).</summary>
internal struct ResendBudget(int maxResends)
{
    /// <summary>
    /// A server that rotates its connections is making progress, and a resent call keeps its place in line, so its
    /// turn will come. This many rotations therefore cost as much as one refusal.
    /// </summary>
    private const int RotationsPerRefusal = 100;

    private long _left = (long)maxResends * RotationsPerRefusal;
    private int _refusals;
    private bool _wasPremature;
    private bool _wasMisdirected;

    /// <summary>The pause before the resend that was last allowed.</summary>
    public TimeSpan Backoff { get; private set; }

    /// <summary>A second 421, on a new connection, is the server's answer.</summary>
    public bool TrySpendOnMisdirection()
    {
        var isFirst = !_wasMisdirected;
        _wasMisdirected = true;
        return isFirst && maxResends > 0;
    }

    public bool TrySpend(Fault fault)
    {
        if (!fault.IsUnprocessed || fault.Kind is not (Http2ErrorKind.Refused or Http2ErrorKind.ConnectionLost))
        {
            return false;
        }

        // Not waiting for the stream limit was our own choice.
        if (fault.IsPremature && !_wasPremature)
        {
            _wasPremature = true;
            Backoff = TimeSpan.Zero;
            return true;
        }

        _left -= fault.IsRotation ? 1 : RotationsPerRefusal;
        _refusals += fault.IsRotation ? 0 : 1;

        // One or two refusals are a race. More mean that the server needs a moment.
        var isHammering = !fault.IsRotation && _refusals > 2;
        Backoff = isHammering ? TimeSpan.FromMilliseconds(Math.Min(Math.Pow(2, _refusals), 250)) : TimeSpan.Zero;
        return _left >= 0;
    }
}
