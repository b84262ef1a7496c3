using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Plait.Calls;

/// <summary>Tells a token that repeats, in bounded memory, however long the tokens are.</summary>
/// <param name="capacity">How many of the latest tokens are known for certain.</param>
internal sealed class TokenHistory(int capacity)
{
    private readonly HashSet<UInt128> _recent = [];
    private readonly Queue<UInt128> _order = [];

    /// <summary>The token at the last power of two. A cycle of any length comes back to one of those (Brent's method).</summary>
    private UInt128? _landmark;

    private long _count;

    public bool TryAdd(string token)
    {
        var digest = MemoryMarshal.Read<UInt128>(SHA256.HashData(MemoryMarshal.AsBytes(token.AsSpan())));

        if (digest == _landmark || !_recent.Add(digest))
        {
            return false;
        }

        _order.Enqueue(digest);

        if (_order.Count > capacity)
        {
            _recent.Remove(_order.Dequeue());
        }

        if (BitOperations.IsPow2(++_count))
        {
            _landmark = digest;
        }

        return true;
    }
}
