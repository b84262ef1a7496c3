using System.Buffers;
using System.IO.Compression;
using Plait.Buffers;

namespace Plait.Transports;

/// <summary>Decodes Brotli (RFC 7932). BrotliStream would bring the encoder, and its large tables, into a native program.</summary>
/// <param name="coded">It must throw, and not end, when it has no more.</param>
internal sealed class BrotliOutput(Stream coded) : AsyncStream
{
    private const int ReadSize = 16 * 1024;

    private readonly ByteBuffer _input = new();
    private BrotliDecoder _decoder;
    private bool _hasEnded;

    public override bool CanRead => true;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        while (!_hasEnded && !buffer.IsEmpty)
        {
            var status = _decoder.Decompress(_input.Span, buffer.Span, out var consumed, out var written);
            _input.Consume(consumed);
            _hasEnded = status == OperationStatus.Done;

            if (status == OperationStatus.InvalidData)
            {
                throw new InvalidDataException("It is not valid Brotli data.");
            }

            if (written > 0 || _hasEnded)
            {
                return written;
            }

            _input.Advance(await coded.ReadAsync(_input.GetMemory(ReadSize), cancellationToken).ConfigureAwait(false));
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        _decoder.Dispose();
        _input.Release();
        base.Dispose(disposing);
    }
}
