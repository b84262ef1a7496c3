using System.Runtime.CompilerServices;
using Plait.Buffers;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>
/// The response side of an exchange, for one reader at a time. What arrived before a fault is read before the fault
/// is thrown. Cancelling a read leaves the stream as it is.
/// </summary>
internal sealed class ExchangeReader(Exchange exchange)
{
    private const int NotCollecting = -1;

    private readonly ByteBuffer _unread = new();
    private readonly AsyncSignal _signal = new();
    private WindowTuner _tuner;
    private int _collectLimit = NotCollecting;
    private bool _isDiscarding;

    /// <summary>Whether the whole response has arrived.</summary>
    public bool HasEnded { get; private set; }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask WaitForHeadAsync(CancellationToken cancellation)
    {
        while (!HasHead())
        {
            cancellation.ThrowIfCancellationRequested();
            await _signal.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Waits until the request or the response has ended, or the server would have to wait for a reader.</summary>
    public ValueTask WaitWhileSendingAsync(CancellationToken cancellation) =>
        WaitUntilAsync(() => !exchange.CanSend || HasEnded || _unread.Length >= exchange.ReceiveWindow.Size / 2, cancellation);

    public ValueTask WaitUntilClosedAsync(CancellationToken cancellation) => WaitUntilAsync(() => exchange.State == StreamState.Closed, cancellation);

    /// <summary>Returns 0 at the end. An empty <paramref name="destination"/> waits for data without taking any.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();

            if (TryRead(destination.Span, out var count))
            {
                return count;
            }

            await _signal.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Gives the rest of the body where it arrived, without a copy, valid until the exchange is abandoned. If that is
    /// longer than <paramref name="limit"/>, so is the result, which is then only its start.
    /// </summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<ReadOnlyMemory<byte>> CollectAsync(int limit, CancellationToken cancellation)
    {
        while (!TryCollect(limit))
        {
            cancellation.ThrowIfCancellationRequested();
            await _signal.WaitAsync(cancellation).ConfigureAwait(false);
        }

        return _unread.Memory;
    }

    public void OnData(ReadOnlySpan<byte> data)
    {
        if (_isDiscarding)
        {
            return;
        }

        if (_collectLimit == NotCollecting)
        {
            _unread.Write(data);
            Wake();
        }
        else if (_unread.Length <= _collectLimit)
        {
            _unread.Write(data);
            _tuner.Release(exchange, data.Length, hasCaughtUp: true);

            if (_unread.Length > _collectLimit)
            {
                Wake();
            }
        }
    }

    public void OnEnd()
    {
        HasEnded = !_isDiscarding;
        Wake();
    }

    /// <summary>Only a response that came early is waiting for the request's end.</summary>
    public void OnSendProgress()
    {
        if (exchange.Status != 0 && exchange.Writer.HasEnded)
        {
            Wake();
        }
    }

    public void Wake() => _signal.Set();

    /// <summary>Drops the unread bytes, so that the response no longer counts as whole.</summary>
    public void Discard()
    {
        HasEnded &= _unread.IsEmpty;
        _unread.Reset();
        _isDiscarding = true;
        Wake();
    }

    public void Clear()
    {
        _isDiscarding = false;
        HasEnded = false;
        _collectLimit = NotCollecting;
        _tuner = default;
    }

    private async ValueTask WaitUntilAsync(Func<bool> condition, CancellationToken cancellation)
    {
        while (!IsMet())
        {
            cancellation.ThrowIfCancellationRequested();
            await _signal.WaitAsync(cancellation).ConfigureAwait(false);
        }

        bool IsMet()
        {
            using (exchange.Connection.Enter())
            {
                return condition();
            }
        }
    }

    private bool HasHead()
    {
        using (exchange.Connection.Enter())
        {
            if (exchange.Status == 0)
            {
                exchange.ThrowIfFaulted();
            }

            return exchange.Status != 0;
        }
    }

    private bool TryRead(Span<byte> destination, out int count)
    {
        using (exchange.Connection.Enter())
        {
            if (_unread.IsEmpty)
            {
                _unread.Release();
                count = 0;
                return IsAtEnd();
            }

            count = _unread.Read(destination);
            _tuner.Release(exchange, count, hasCaughtUp: _unread.IsEmpty);

            if (_unread.IsEmpty)
            {
                _unread.Reset();
            }

            return true;
        }
    }

    private bool TryCollect(int limit)
    {
        using (exchange.Connection.Enter())
        {
            if (_collectLimit == NotCollecting)
            {
                _collectLimit = limit;
                _tuner.Release(exchange, _unread.Length, hasCaughtUp: true);
            }

            return _unread.Length > limit || IsAtEnd();
        }
    }

    private bool IsAtEnd()
    {
        if (HasEnded)
        {
            return true;
        }

        exchange.ThrowIfFaulted();
        return _isDiscarding ? throw Exchange.Abandoned.ToException() : false;
    }
}
