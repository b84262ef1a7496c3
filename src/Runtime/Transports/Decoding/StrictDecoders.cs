using System.IO.Compression;
using Plait.Buffers;

namespace Plait.Transports;

/// <summary>
/// The platform's decoders, made to throw on a cut body. Left alone they just end, unless a switch is set for the
/// whole process. They ask for more input only when they need it, so a read past the end shows the cut.
/// </summary>
internal static class StrictDecoders
{
    public static Stream Brotli(Stream coded) => new BrotliOutput(new Input(coded));

    public static Stream Deflate(Stream coded) => new SniffingDeflate(coded);

    /// <summary>
    /// Gzip always asks for more, as another member may follow (RFC 1952 §2.2). It is given one stray byte: after a
    /// whole member it stops at that, and inside one it fails, decodes it or asks again.
    /// </summary>
    public static Stream Gzip(Stream coded)
    {
        var input = new Input(coded) { EndsWithStrayByte = true };
        return new GzipOutput(new GZipStream(input, CompressionMode.Decompress), input);
    }

    private static EndOfStreamException Cut() => new("It ends in the middle of the compressed data.");

    private sealed class Input(Stream coded) : AsyncStream
    {
        public bool EndsWithStrayByte { get; init; }

        public ReadOnlyMemory<byte> Prefix { get; set; }

        public bool HasEnded { get; private set; }

        public override bool CanRead => true;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (!Prefix.IsEmpty)
            {
                var length = Math.Min(Prefix.Length, buffer.Length);
                Prefix[..length].CopyTo(buffer);
                Prefix = Prefix[length..];
                return length;
            }

            var count = await coded.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);

            if (count > 0 || buffer.IsEmpty)
            {
                return count;
            }

            if (HasEnded || !EndsWithStrayByte)
            {
                throw Cut();
            }

            HasEnded = true;
            buffer.Span[0] = 0xFF;
            return 1;
        }
    }

    private sealed class GzipOutput(GZipStream gzip, Input input) : AsyncStream
    {
        public override bool CanRead => true;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            try
            {
                var count = await gzip.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
                return count > 0 && input.HasEnded ? throw Cut() : count;
            }
            catch (InvalidDataException) when (input.HasEnded)
            {
                throw Cut();
            }
        }

        protected override void Dispose(bool disposing)
        {
            gzip.Dispose();
            base.Dispose(disposing);
        }
    }

    /// <summary>Some servers send "deflate" without its zlib wrapper (RFC 9110 §8.4.1.2). The first two bytes tell.</summary>
    private sealed class SniffingDeflate(Stream coded) : AsyncStream
    {
        private readonly byte[] _start = new byte[2];
        private int _startLength;
        private Stream? _decoder;

        public override bool CanRead => true;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            while (_startLength < _start.Length)
            {
                var count = await coded.ReadAsync(_start.AsMemory(_startLength), cancellationToken).ConfigureAwait(false);
                _startLength += count > 0 ? count : throw Cut();
            }

            _decoder ??= CreateDecoder();
            return await _decoder.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        }

        protected override void Dispose(bool disposing)
        {
            _decoder?.Dispose();
            base.Dispose(disposing);
        }

        private Stream CreateDecoder()
        {
            var input = new Input(coded) { Prefix = _start };

            // RFC 1950 §2.2
            var hasZlibHeader = (_start[0] & 0x0F) == 8 && ((_start[0] << 8) | _start[1]) % 31 == 0;
            return hasZlibHeader ? new ZLibStream(input, CompressionMode.Decompress) : new DeflateStream(input, CompressionMode.Decompress);
        }
    }
}
