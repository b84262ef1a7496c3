using System.Collections.Concurrent;
using Plait.Dialing;
using Plait.Threading;

namespace Plait.Transports;

/// <summary>The origins that turned out to need HTTP/1.1, and the sockets on which that was found.</summary>
internal sealed class Http11Origins(Http2Options options) : IDisposable
{
    private static readonly TimeSpan LongestMemory = TimeSpan.FromHours(1);

    /// <summary>How long a socket whose callers have all gone waits for another.</summary>
    private static readonly TimeSpan AdoptionTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<Origin, ITimer> _origins = new();
    private readonly ConcurrentDictionary<Origin, Stream> _adopted = new();
    private bool _isDisposed;

    public bool Contains(Origin origin) => _origins.ContainsKey(origin);

    /// <summary>Remembers the origin for a while. After that, HTTP/2 gets another try.</summary>
    public void Add(Origin origin)
    {
        var lifetime = options.ConnectionLifetime;
        var memory = lifetime == Timeout.InfiniteTimeSpan || lifetime > LongestMemory ? LongestMemory : lifetime;

        lock (_gate)
        {
            if (!_isDisposed && !Contains(origin))
            {
                _origins[origin] = Detached.Timer(options.TimeProvider, () => Forget(origin), memory);
            }
        }
    }

    /// <summary>Takes over a socket on which ALPN chose HTTP/1.1, for the next connection to that origin.</summary>
    public void Adopt(Origin origin, Stream stream)
    {
        Add(origin);
        bool isKept;

        lock (_gate)
        {
            isKept = !_isDisposed && _adopted.TryAdd(origin, stream);
        }

        if (isKept)
        {
            _ = Detached.Run(() => DropIfUnclaimedAsync(origin, stream));
        }
        else
        {
            stream.Dispose();
        }
    }

    public Stream? TakeSocket(Origin origin) => _adopted.TryRemove(origin, out var stream) ? stream : null;

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
        }

        foreach (var origin in _origins.Keys)
        {
            Forget(origin);
        }

        foreach (var origin in _adopted.Keys)
        {
            TakeSocket(origin)?.Dispose();
        }
    }

    private void Forget(Origin origin)
    {
        if (_origins.TryRemove(origin, out var timer))
        {
            timer.Dispose();
        }
    }

    private async Task DropIfUnclaimedAsync(Origin origin, Stream stream)
    {
        await Task.Delay(AdoptionTimeout, options.TimeProvider).ConfigureAwait(false);

        if (_adopted.TryRemove(KeyValuePair.Create(origin, stream)))
        {
            await stream.DisposeAsync().ConfigureAwait(false);
        }
    }
}
