using System.Net.Http.Json;
using Plait.Buffers;

namespace Plait.Transports;

/// <summary>An <see cref="HttpContent"/> as a request body.</summary>
internal sealed class HttpContentBody(HttpContent content, bool isChunked = false) : StreamedBody
{
    private const int MaxRecording = 64 * 1024;

    private readonly bool? _isRepeatable = IsRepeatable(content);
    private volatile byte[]? _recording;

    public override long? Length { get; } = isChunked ? null : content.Headers.ContentLength;

    /// <summary>As in SocketsHttpHandler, it takes a type of one's own to write while the response is read.</summary>
    public override bool IsDuplex => _isRepeatable is null && Length is null;

    /// <summary>It may as well be a plain upload, which a response that comes early must not cut.</summary>
    public override bool OutlivesResponse => IsDuplex;

    public override bool CanReplay => _isRepeatable ?? _recording is not null;

    public override async Task WriteToAsync(Stream destination, CancellationToken cancellation)
    {
        if (_recording is { } recording)
        {
            await destination.WriteAsync(recording, cancellation).ConfigureAwait(false);
        }
        else if (_isRepeatable is null)
        {
            // Nothing says whether such content can be written twice. A small one, such as a unary gRPC message, need not be.
            var recorder = new Recorder(destination);
            await content.CopyToAsync(recorder, cancellation).ConfigureAwait(false);
            _recording = recorder.Finish();
        }
        else
        {
            await content.CopyToAsync(destination, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Returns null for a type that the platform does not define.</summary>
    private static bool? IsRepeatable(HttpContent content) => content switch
    {
        ByteArrayContent or ReadOnlyMemoryContent => true,
        JsonContent json => !IsAsyncSequence(json.Value),
        MultipartContent parts => parts.All(part => IsRepeatable(part) == true),
        StreamContent => CanSeek(content),
        _ => null,
    };

    private static bool IsAsyncSequence(object? value) => value is IAsyncEnumerable<object> or IAsyncDisposable;

    private static bool CanSeek(HttpContent content)
    {
        if (content.Headers.ContentLength is null)
        {
            return false;
        }

        // The length may have been set by hand, so the stream has the last word.
        var stream = content.ReadAsStreamAsync();
        return stream.IsCompletedSuccessfully && stream.Result.CanSeek;
    }

    private sealed class Recorder(Stream destination) : AsyncStream
    {
        private ByteBuffer? _written = new();

        public override bool CanWrite => true;

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (_written?.Length + buffer.Length > MaxRecording)
            {
                _written?.Reset();
                _written = null;
            }

            _written?.Write(buffer.Span);
            return destination.WriteAsync(buffer, cancellationToken);
        }

        public override Task FlushAsync(CancellationToken cancellationToken) => destination.FlushAsync(cancellationToken);

        public byte[]? Finish()
        {
            var recording = _written?.Span.ToArray();
            _written?.Reset();
            _written = null;
            return recording;
        }
    }
}
