using System.Net.Sockets;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Plait.Dialing;

/// <summary>
/// A TCP connection that spares a busy read loop its wake-ups. On Linux every packet wakes the platform's epoll thread,
/// even if no read is waiting, and that costs more than handling the packet. See docs/architecture.md.
/// </summary>
/// <param name="socket">The connected socket, which the stream owns.</param>
/// <param name="time">A clock that runs, since a read may depend on it.</param>
internal sealed class SocketStream(Socket socket, TimeProvider time) : NetworkStream(socket, ownsSocket: true), IReadLoopSource
{
    private const int SmallestBatch = 64 * 1024;
    private const int LargestBatch = 256 * 1024;
    private const int PollsBeforeWaiting = 2;

    private LowWaterMark? _mark;
    private volatile int _batch;
    private bool _isPolling;

    public void OnReadLoopStarting()
    {
        _mark = LowWaterMark.Of(Socket, time);

        if (_mark is not null)
        {
            Socket.Blocking = false;
        }
    }

    public void Expect(int dueBytes)
    {
        // Half, as some of what is due may be in TLS's buffers by now. A power of two, so that the mark seldom changes.
        var half = Math.Min(dueBytes / 2, LargestBatch);
        var batch = half < SmallestBatch ? 0 : 1 << BitOperations.Log2((uint)half);
        var endsWait = batch < _batch;
        _batch = batch;

        if (endsWait)
        {
            _mark?.Lower();
        }
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_mark is null)
        {
            return base.ReadAsync(buffer, cancellationToken);
        }

        if (_batch is > 0 and var batch)
        {
            return WaitForBatchAsync(_mark, batch, buffer, cancellationToken);
        }

        return _isPolling ? PollAsync(_mark, buffer, cancellationToken) : WaitAsync(_mark, buffer, cancellationToken);
    }

    protected override void Dispose(bool disposing)
    {
        _mark?.Dispose();
        base.Dispose(disposing);
    }

    private ValueTask<int> WaitAsync(LowWaterMark mark, Memory<byte> buffer, CancellationToken cancellation)
    {
        mark.Lower();
        var read = base.ReadAsync(buffer, cancellation);

        // If bytes came while the last ones were being handled, more are likely to.
        _isPolling = read.IsCompletedSuccessfully;

        if (_isPolling)
        {
            mark.Raise(LargestBatch);
        }

        return read;
    }

    private ValueTask<int> WaitForBatchAsync(LowWaterMark mark, int batch, Memory<byte> buffer, CancellationToken cancellation)
    {
        _isPolling = false;
        mark.Raise(batch);
        var read = base.ReadAsync(buffer, cancellation);

        // The server may pause, whatever it has declared.
        if (!read.IsCompleted)
        {
            mark.LowerSoon();
        }

        return read;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<int> PollAsync(LowWaterMark mark, Memory<byte> buffer, CancellationToken cancellation)
    {
        for (var poll = 0; poll < PollsBeforeWaiting; poll++)
        {
            // The callers that the last read woke go first, and the write loop after them. Meanwhile, answers collect.
            await Task.Yield();
            cancellation.ThrowIfCancellationRequested();

            if (TryReceive(buffer.Span, out var count))
            {
                return count;
            }
        }

        return await WaitAsync(mark, buffer, cancellation).ConfigureAwait(false);
    }

    private bool TryReceive(Span<byte> buffer, out int count)
    {
        count = Socket.Receive(buffer, SocketFlags.None, out var error);

        if (error is SocketError.Success or SocketError.WouldBlock)
        {
            return error == SocketError.Success;
        }

        // The kernel reports an error once. A second read would take a reset for an orderly close.
        var cause = new SocketException((int)error);
        throw new IOException($"Unable to read from the socket: {cause.Message}", cause);
    }
}
