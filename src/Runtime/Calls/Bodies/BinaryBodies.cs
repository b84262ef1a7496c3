using System.Buffers;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>The arguments that are bytes already, wherever those are kept.</summary>
internal static class BinaryBodies
{
    private const int ChunkSize = 64 * 1024;

    /// <summary>Returns null for any other kind of value.</summary>
    public static StreamedBody? TryCreate<T>(T value, string? argument) => value switch
    {
        byte[] bytes when ValueKinds.IsBytes(bytes) => new MemoryBody(bytes),
        ReadOnlyMemory<byte> bytes => new MemoryBody(bytes),
        Memory<byte> bytes => new MemoryBody(bytes),
        ArraySegment<byte> bytes => new MemoryBody(bytes),
        Stream { CanRead: false } => throw new ArgumentException("The stream is closed, or cannot be read.", argument),
        Stream stream => new StreamBody(stream),
        FileInfo file => new FileBody(new FileRange(file.FullName), argument),
        FileRange range => new FileBody(range, argument),
        FilePart part => part.Content as StreamedBody ?? TryCreate(part.Content, argument),
        _ => null,
    };

    /// <summary>Copies to the source's end, or exactly <paramref name="length"/> bytes, which the server has been promised.</summary>
    public static async Task CopyAsync(Stream source, Stream destination, long? length, CancellationToken cancellation)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(ChunkSize);

        for (var left = length ?? long.MaxValue; left > 0;)
        {
            var count = await ReadAsync(source, buffer.Memory[..(int)Math.Min(left, ChunkSize)], cancellation).ConfigureAwait(false);

            if (count == 0 && length is null)
            {
                return;
            }

            if (count == 0)
            {
                throw new HttpRequestException($"The source of the body ended {left} bytes before its length of {length}.");
            }

            await destination.WriteAsync(buffer.Memory[..count], cancellation).ConfigureAwait(false);
            left -= count;

            if (length is null)
            {
                // Such a source may be live, and pause for long.
                await destination.FlushAsync(cancellation).ConfigureAwait(false);
            }
        }
    }

    private static async ValueTask<int> ReadAsync(Stream source, Memory<byte> buffer, CancellationToken cancellation)
    {
        try
        {
            return await source.ReadAsync(buffer, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // As HttpClient reports it, so that both transports throw the same.
            throw new HttpRequestException($"The source of the body could not be read: {error.Message}", error);
        }
    }

    /// <summary>A stream from where it stands. It stays open.</summary>
    private sealed class StreamBody(Stream source) : StreamedBody
    {
        private readonly long? _start = source.CanSeek ? source.Position : null;

        public override long? Length { get; } = source.CanSeek ? Math.Max(source.Length - source.Position, 0) : null;

        public override bool CanReplay => _start is not null;

        public override Task WriteToAsync(Stream destination, CancellationToken cancellation)
        {
            if (_start is { } start)
            {
                source.Position = start;
            }

            return CopyAsync(source, destination, Length, cancellation);
        }
    }

    private sealed class FileBody : StreamedBody
    {
        private readonly FileRange _range;

        public FileBody(FileRange range, string? argument)
        {
            _range = range;

            // Opening shows a missing or forbidden file before anything is sent, and follows links, as FileInfo does not.
            using var file = Open();
            var available = file.Length - range.Offset;
            Length = range.Length ?? available;

            if (available < 0 || Length > available)
            {
                throw new ArgumentException($"The range reaches past the end of the file, which has {file.Length} bytes.", argument);
            }
        }

        public override long? Length { get; }

        public override bool CanReplay => true;

        public override async Task WriteToAsync(Stream destination, CancellationToken cancellation)
        {
            using var file = Open();
            file.Position = _range.Offset;
            await CopyAsync(file, destination, Length, cancellation).ConfigureAwait(false);
        }

        private FileStream Open() =>
            new(_range.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.Asynchronous);
    }
}
