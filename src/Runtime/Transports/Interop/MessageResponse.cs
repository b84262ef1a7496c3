using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>An <see cref="HttpResponseMessage"/> seen as a <see cref="Response"/>.</summary>
internal sealed class MessageResponse : Response
{
    private readonly HttpResponseMessage _message;
    private readonly Stream _body;
    private readonly OutgoingMessage _request;
    private readonly long? _declaredLength;
    private long _length;
    private FieldList? _trailers;
    private Stream? _carrier;

    private MessageResponse(HttpResponseMessage message, Stream body, OutgoingMessage request)
    {
        _message = message;
        _body = body;
        _request = request;
        Copy(message.Headers, Fields);
        Copy(message.Content.Headers, Fields);

        var method = message.RequestMessage?.Method;
        var hasContent = method != HttpMethod.Head && method != HttpMethod.Connect && Status is not (101 or 204 or 304);

        // RFC 9112 §6.3
        if (hasContent && Fields.Contains("content-length"u8) && !Fields.Contains("transfer-encoding"u8))
        {
            _declaredLength = message.Content.Headers.ContentLength;
        }
    }

    public override int Status => (int)_message.StatusCode;

    public override Version Version => _message.Version;

    public override FieldList Fields { get; } = new();

    public override FieldList? Trailers => _trailers;

    public override string? ReasonPhrase => _message.ReasonPhrase;

    /// <summary>Takes over <paramref name="message"/>.</summary>
    public static async ValueTask<MessageResponse> CreateAsync(HttpResponseMessage message, OutgoingMessage request, CancellationToken cancellation)
    {
        try
        {
            return new MessageResponse(message, await message.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false), request);
        }
        catch
        {
            message.Dispose();
            throw;
        }
    }

    /// <param name="carrier">The connection under the tunnel, which is this tunnel's alone.</param>
    /// <param name="status">The server's own 2xx, if the handler was shown another.</param>
    public void OpenTunnel(Stream carrier, int? status)
    {
        _carrier = carrier;
        _message.StatusCode = (HttpStatusCode?)status ?? _message.StatusCode;
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        try
        {
            var count = await _body.ReadAsync(destination, cancellation).ConfigureAwait(false);
            var isAtEnd = count == 0 && !destination.IsEmpty;
            CheckLength(count, isAtEnd);

            if (isAtEnd && _trailers is null)
            {
                _trailers = new FieldList();
                Copy(_message.TrailingHeaders, _trailers);
                await _request.FinishUploadAsync(IsSuccess, cancellation).ConfigureAwait(false);
            }

            return count;
        }
        catch (IOException error)
        {
            cancellation.ThrowIfCancellationRequested();
            throw await _request.BlameAsync(error.AsRequestException(), cancellation).ConfigureAwait(false);
        }
        catch (InvalidDataException error)
        {
            // The handler's own decompression failed.
            var failure = new HttpRequestException(HttpRequestError.InvalidResponse, error.Message, error);
            throw await _request.BlameAsync(failure, cancellation).ConfigureAwait(false);
        }
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> data, CancellationToken cancellation)
    {
        await _body.WriteAsync(data, cancellation).ConfigureAwait(false);
        await _body.FlushAsync(cancellation).ConfigureAwait(false);
    }

    public override ValueTask CompleteWritesAsync(CancellationToken cancellation) =>
        _carrier?.CompleteWritesAsync(cancellation) ?? base.CompleteWritesAsync(cancellation);

    public override void Dispose()
    {
        _body.Dispose();
        _message.Dispose();
    }

    private static void Copy(HttpHeaders headers, FieldList fields)
    {
        foreach (var (name, values) in headers.NonValidated)
        {
            var lowerCaseName = Encoding.ASCII.GetBytes(name.ToLowerInvariant());

            foreach (var value in values)
            {
                // Handlers read values as Latin-1 unless told otherwise, so this gives back the bytes on the wire.
                var encoding = value.AsSpan().ContainsAnyExceptInRange('\0', '\xFF') ? Encoding.UTF8 : Encoding.Latin1;
                fields.Add(lowerCaseName, encoding.GetBytes(value).AsSpan().Trim(" \t"u8));
            }
        }
    }

    /// <summary>Over HTTP/2, SocketsHttpHandler accepts a body that contradicts its content-length.</summary>
    private void CheckLength(int count, bool isAtEnd)
    {
        _length += count;

        if (_length > _declaredLength || (isAtEnd && _length < _declaredLength))
        {
            throw Fault.Malformed($"the content does not have the {_declaredLength} bytes of its content-length").ToException();
        }
    }
}
