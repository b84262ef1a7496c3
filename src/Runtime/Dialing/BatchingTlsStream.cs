using System.Net.Security;
using System.Runtime.CompilerServices;
using Plait.Buffers;

namespace Plait.Dialing;

/// <summary>TLS that moves many records to or from its carrier at once. SslStream alone makes a system call for each.</summary>
internal sealed class BatchingTlsStream(Stream carrier) : SslStream(new Batcher(carrier)), IReadLoopSource
{
    /// <summary>RFC 8446 §5.1.</summary>
    private const int RecordSize = 16 * 1024;

    private const int BatchSize = 15 * RecordSize;

    private readonly IReadLoopSource? _source = carrier as IReadLoopSource;

    public void OnReadLoopStarting(Func<int> countDueBytes)
    {
        ((Batcher)InnerStream).CountDueBytes = countDueBytes;
        _source?.OnReadLoopStarting(countDueBytes);
    }

    public void RecountDueBytes() => _source?.RecountDueBytes();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        buffer.Length <= RecordSize ? base.WriteAsync(buffer, cancellationToken) : WriteInBatchesAsync(buffer, cancellationToken);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask WriteInBatchesAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellation)
    {
        var batcher = (Batcher)InnerStream;

        for (var start = 0; start < buffer.Length; start += BatchSize)
        {
            batcher.Hold();
            var write = EncryptAsync(buffer.Slice(start, Math.Min(BatchSize, buffer.Length - start)), cancellation);

            // A held write completes at once, unless it waits for a renegotiation, whose own records must then get out.
            await Task.WhenAll(batcher.ReleaseAsync(cancellation), write).ConfigureAwait(false);
        }
    }

    private async Task EncryptAsync(ReadOnlyMemory<byte> batch, CancellationToken cancellation) =>
        await base.WriteAsync(batch, cancellation).ConfigureAwait(false);

    /// <summary>TLS may answer a handshake message while its user writes. The lock keeps the records in their order.</summary>
    private sealed class Batcher(Stream carrier) : AsyncStream
    {
        private readonly Lock _gate = new();
        private readonly ByteBuffer _held = new();
        private readonly ByteBuffer _ahead = new();
        private bool _isHolding;
        private bool _wasLastReadFull;

        /// <summary>Null unless the reader is a read loop.</summary>
        public Func<int>? CountDueBytes { get; set; }

        public override bool CanRead => true;

        public override bool CanWrite => true;

        public void Hold()
        {
            lock (_gate)
            {
                _isHolding = true;
            }
        }

        public async Task ReleaseAsync(CancellationToken cancellation)
        {
            await StartRelease(cancellation).ConfigureAwait(false);
            _held.Reset();
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (!_ahead.IsEmpty)
            {
                return new ValueTask<int>(_ahead.Read(buffer.Span));
            }

            // SslStream waits with an empty read first. That saves an idle connection one buffer, but costs a system call.
            if (buffer.IsEmpty && CountDueBytes is not null)
            {
                return new ValueTask<int>(0);
            }

            // A read that is likely to wait long must not hold the large buffer meanwhile.
            var expectsRecords = _wasLastReadFull || CountDueBytes?.Invoke() > RecordSize;
            return expectsRecords && !buffer.IsEmpty ? ReadAheadAsync(buffer, cancellationToken) : ReadDirectlyAsync(buffer, cancellationToken);
        }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            lock (_gate)
            {
                if (!_isHolding)
                {
                    return carrier.WriteAsync(buffer, cancellationToken);
                }

                _held.Write(buffer.Span);
                return ValueTask.CompletedTask;
            }
        }

        public override Task FlushAsync(CancellationToken cancellationToken) => carrier.FlushAsync(cancellationToken);

        protected override void Dispose(bool disposing)
        {
            carrier.Dispose();
            base.Dispose(disposing);
        }

        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
        private async ValueTask<int> ReadDirectlyAsync(Memory<byte> buffer, CancellationToken cancellation)
        {
            _ahead.Release();
            var count = await carrier.ReadAsync(buffer, cancellation).ConfigureAwait(false);
            _wasLastReadFull = buffer.IsEmpty ? _wasLastReadFull : count == buffer.Length;
            return count;
        }

        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
        private async ValueTask<int> ReadAheadAsync(Memory<byte> buffer, CancellationToken cancellation)
        {
            var room = _ahead.GetMemory(BatchSize);
            _ahead.Advance(await carrier.ReadAsync(room, cancellation).ConfigureAwait(false));
            _wasLastReadFull = _ahead.Length == room.Length;
            return _ahead.Read(buffer.Span);
        }

        private ValueTask StartRelease(CancellationToken cancellation)
        {
            lock (_gate)
            {
                _isHolding = false;
                return _held.IsEmpty ? ValueTask.CompletedTask : carrier.WriteAsync(_held.Memory, cancellation);
            }
        }
    }
}
