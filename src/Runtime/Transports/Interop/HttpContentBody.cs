using System.Net.Http.Json;
using System.Runtime.CompilerServices;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>An <see cref="HttpContent"/> as a request body.</summary>
internal sealed class HttpContentBody(HttpContent content, bool isChunked = false) : StreamedBody
{
    private const int MaxRecording = 64 * 1024;

    private readonly bool? _isRepeatable = IsRepeatable(content);
    private volatile byte[]? _recording;
    private volatile bool _wasTouched;

    public override long? Length { get; } = isChunked ? null : content.Headers.ContentLength;

    /// <summary>As in SocketsHttpHandler, it takes a type of one's own to write while the response is read.</summary>
    public override bool IsDuplex => _isRepeatable is null && Length is null && content is not MultipartContent;

    /// <summary>It may as well be a plain upload, which a response that comes early must not cut.</summary>
    public override bool OutlivesResponse => IsDuplex;

    /// <summary>SocketsHttpHandler writes any content again. Only a length would show that the second time gave less.</summary>
    public override bool CanReplay => _isRepeatable ?? (_recording is not null || Length is not null);

    public override bool IsKnownToReplay => _isRepeatable ?? _recording is not null;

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
            var isReplay = _wasTouched;
            _wasTouched = true;
            await content.CopyToAsync(recorder, cancellation).ConfigureAwait(false);

            // As one part of a body with no length, it would otherwise pass for whole.
            if (isReplay && recorder.Count < Length)
            {
                throw Fault.InvalidRequest("its content gave less than its length when it was written again").ToException();
            }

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
        MultipartContent parts => AreRepeatable([.. parts.Select(IsRepeatable)]),
        StreamContent => CanSeek(content),
        _ => null,
    };

    private static bool? AreRepeatable(List<bool?> parts) => parts.Contains(false) ? false : parts.Contains(null) ? null : true;

    private static bool IsAsyncSequence(object? value) => value is IAsyncEnumerable<object> or IAsyncDisposable;

    /// <summary>It does not ask for <c>Headers.ContentLength</c>, which would add that header to a part of a multipart body.</summary>
    private static bool CanSeek(HttpContent content)
    {
        if (content.GetType() == typeof(StreamContent) && TryComputeLength(content, out _))
        {
            return true;
        }

        // It may have been buffered, and a subclass may know a length without a stream that can seek.
        var stream = content.ReadAsStreamAsync();
        return stream.IsCompletedSuccessfully && stream.Result.CanSeek;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern bool TryComputeLength(HttpContent content, out long length);

    private sealed class Recorder(Stream destination) : AsyncStream
    {
        private ByteBuffer? _written = new();

        public override bool CanWrite => true;

        public long Count { get; private set; }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (_written?.Length + buffer.Length > MaxRecording)
            {
                _written?.Reset();
                _written = null;
            }

            Count += buffer.Length;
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
