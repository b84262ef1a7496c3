using System.Collections.Concurrent;

namespace Plait.Buffers;

/// <summary>A bounded, process-wide pool of per-call objects. Whoever returns one has cleared it and keeps no reference.</summary>
internal static class Recycler<T>
    where T : class, new()
{
    private const int Capacity = 512;

    private static readonly ConcurrentQueue<T> Shared = new();
    private static int _sharedCount;

    // A thread that ends one call usually starts the next.
    [ThreadStatic]
    private static T? _local;

    public static T Rent()
    {
        if (_local is { } local)
        {
            _local = null;
            return local;
        }

        if (Shared.TryDequeue(out var shared))
        {
            Interlocked.Decrement(ref _sharedCount);
            return shared;
        }

        return new T();
    }

    public static void Return(T item)
    {
        if (_local is null)
        {
            _local = item;
        }
        else if (Interlocked.Increment(ref _sharedCount) <= Capacity)
        {
            Shared.Enqueue(item);
        }
        else
        {
            Interlocked.Decrement(ref _sharedCount);
        }
    }
}
