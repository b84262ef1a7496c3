using System.Runtime.ExceptionServices;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A response read through decoders, the outermost coding's first.</summary>
internal sealed class DecodedResponse : ResponseDecorator
{
    private readonly ContentDecoder[] _decoders;
    private readonly Source _source;
    private readonly List<Stream> _stages = [];

    private ExceptionDispatchInfo? _failure;
    private bool _hasEnded;

    // A decoder must not be disposed in the middle of a read, so whichever of the two ends last does it.
    private int _users = 1;
    private int _isDisposed;

    public DecodedResponse(Response coded, ContentDecoder[] decoders)
        : base(coded)
    {
        _decoders = decoders;
        _source = new Source(coded);

        // It gave the size before decoding.
        coded.Fields.Remove("content-length"u8);
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        _failure?.Throw();

        if (_hasEnded || destination.IsEmpty)
        {
            return 0;
        }

        Interlocked.Increment(ref _users);

        try
        {
            ObjectDisposedException.ThrowIf(Volatile.Read(ref _isDisposed) == 1, typeof(Stream));
            return await DecodeAsync(destination, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not (OperationCanceledException or ObjectDisposedException))
        {
            _failure = ExceptionDispatchInfo.Capture(_source.Failure ?? Undecodable(error));
            _failure.Throw();
            throw;
        }
        finally
        {
            Release();
        }
    }

    public override void Dispose()
    {
        base.Dispose();

        if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
        {
            Release();
        }
    }

    private async ValueTask<int> DecodeAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        if (_stages.Count == 0)
        {
            // An empty body is empty in every coding, though no decoder takes it.
            if (!await _source.HasBytesAsync(cancellation).ConfigureAwait(false))
            {
                _hasEnded = true;
                return 0;
            }

            foreach (var decoder in _decoders)
            {
                _stages.Add(decoder.Decode(_stages.Count == 0 ? _source : _stages[^1]));
            }
        }

        var count = await _stages[^1].ReadAsync(destination, cancellation).ConfigureAwait(false);

        if (count == 0)
        {
            // A decoder stops at its own last byte. The checksums, trailers and faults of the outer layers come after it.
            for (var stage = _stages.Count - 1; stage >= 0; stage--)
            {
                var outer = stage == 0 ? _source : _stages[stage - 1];
                await outer.CopyToAsync(Stream.Null, bufferSize: 256, cancellation).ConfigureAwait(false);
            }

            _hasEnded = true;
        }

        return count;
    }

    private Http2Exception Undecodable(Exception cause)
    {
        var codings = Array.ConvertAll(_decoders, decoder => decoder.Coding);
        Array.Reverse(codings);

        var reason = cause is EndOfStreamException ? "is cut short" : "is corrupt";
        return new Fault(Http2ErrorKind.ContentDecoding, $"The {string.Join(", ", codings)} body {reason}.") { Cause = cause }.ToException();
    }

    private void Release()
    {
        if (Interlocked.Decrement(ref _users) == 0)
        {
            _stages.ForEach(stage => stage.Dispose());
            _stages.Clear();
        }
    }

    /// <summary>The coded bytes. It remembers its own failure, which is not the decoder's.</summary>
    private sealed class Source(Response coded) : AsyncStream
    {
        private readonly ByteBuffer _ahead = new();

        public Exception? Failure { get; private set; }

        public override bool CanRead => true;

        public async ValueTask<bool> HasBytesAsync(CancellationToken cancellation)
        {
            _ahead.Advance(await ReadAsync(_ahead.GetMemory(), cancellation).ConfigureAwait(false));
            return !_ahead.IsEmpty;
        }

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            try
            {
                return _ahead.IsEmpty ? await coded.ReadAsync(buffer, cancellationToken).ConfigureAwait(false) : _ahead.Read(buffer.Span);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                Failure = error;
                throw;
            }
        }
    }
}
