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

    /// <summary>So high that packets seldom wake anybody.</summary>
    private const int MarkWhilePolling = 256 * 1024;

    private Func<int> _countDueBytes = static () => 0;
    private LowWaterMark? _mark;
    private volatile Way _way;

    private enum Way
    {
        WaitForAnyByte,
        WaitForBatch,
        Poll,
    }

    public void OnReadLoopStarting(Func<int> countDueBytes)
    {
        _countDueBytes = countDueBytes;
        _mark = LowWaterMark.Of(Socket, time);

        if (_mark is not null)
        {
            Socket.Blocking = false;
        }
    }

    public void RecountDueBytes()
    {
        if (_way == Way.WaitForBatch && ChooseBatchSize() is null)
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

        if (ChooseBatchSize() is { } size)
        {
            return WaitForBatchAsync(_mark, size, buffer, cancellationToken);
        }

        return _way == Way.Poll ? PollAsync(_mark, buffer, cancellationToken) : WaitForAnyByteAsync(_mark, buffer, cancellationToken);
    }

    protected override void Dispose(bool disposing)
    {
        _mark?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Half of what is due, as some of that may be in TLS's buffer. A power of two, so that the mark seldom changes.</summary>
    private int? ChooseBatchSize()
    {
        var most = Math.Min(_countDueBytes() / 2, LargestBatch);
        return most < SmallestBatch ? null : 1 << BitOperations.Log2((uint)most);
    }

    private ValueTask<int> WaitForAnyByteAsync(LowWaterMark mark, Memory<byte> buffer, CancellationToken cancellation)
    {
        _way = Way.WaitForAnyByte;
        mark.Lower();
        var read = base.ReadAsync(buffer, cancellation);

        // If bytes came while the last ones were being handled, more are likely to.
        if (read.IsCompletedSuccessfully)
        {
            _way = Way.Poll;
            mark.Raise(MarkWhilePolling);
        }

        return read;
    }

    private ValueTask<int> WaitForBatchAsync(LowWaterMark mark, int size, Memory<byte> buffer, CancellationToken cancellation)
    {
        _way = Way.WaitForBatch;
        mark.Raise(size);
        var read = base.ReadAsync(buffer, cancellation);

        if (!read.IsCompleted)
        {
            // The server may pause, whatever it has declared. And a call may have started while the mark was being raised.
            mark.LowerSoon();
            RecountDueBytes();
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

        return await WaitForAnyByteAsync(mark, buffer, cancellation).ConfigureAwait(false);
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
