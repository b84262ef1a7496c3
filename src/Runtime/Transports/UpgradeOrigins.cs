using System.Collections.Concurrent;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>The origins that opened a WebSocket only by an HTTP/1.1 upgrade. After an hour, extended CONNECT gets another try.</summary>
internal sealed class UpgradeOrigins(TimeProvider time)
{
    /// <summary>Forgetting costs only a request, so there is no finer rule than to forget all.</summary>
    private const int Capacity = 1000;

    private static readonly TimeSpan Memory = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<Origin, long> _foundAt = new();

    public bool Contains(Origin origin) => _foundAt.TryGetValue(origin, out var foundAt) && time.GetElapsedTime(foundAt) < Memory;

    public void Add(Origin origin)
    {
        if (_foundAt.Count >= Capacity)
        {
            _foundAt.Clear();
        }

        _foundAt[origin] = time.GetTimestamp();
    }
}
