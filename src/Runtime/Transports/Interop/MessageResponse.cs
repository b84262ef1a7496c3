using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Runtime.CompilerServices;
using System.Text;
using Plait.Buffers;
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
    private bool _hasEnded;
    private Stream? _carrier;

    /// <summary>Takes over <paramref name="message"/>.</summary>
    public MessageResponse(HttpResponseMessage message, Stream body, OutgoingMessage request)
    {
        _message = message;
        _body = body;
        _request = request;
        Copy(message.Headers, Fields);
        Copy(message.Content.Headers, Fields);

        // Fetch has decoded the body, and kept the length of the coded one. Across origins it may hide that it did.
        if (OperatingSystem.IsBrowser())
        {
            Fields.Remove("content-encoding"u8);
            return;
        }

        var method = message.RequestMessage?.Method;
        var hasContent = method != HttpMethod.Head && method != HttpMethod.Connect && Status is not (101 or 204 or 304);

        // RFC 9112 §6.3
        if (hasContent && Fields.TryGet("content-length"u8, out var digits) && !Fields.Contains("transfer-encoding"u8))
        {
            var isPlain = long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var length);
            _declaredLength = isPlain ? length : message.Content.Headers.ContentLength;
        }
    }

    public override int Status => (int)_message.StatusCode;

    public override Version Version => _message.Version;

    public override FieldList Fields { get; } = Recycler<FieldList>.Rent();

    public override FieldList? Trailers => _hasEnded ? field ??= Copy(_message.TrailingHeaders, new FieldList()) : null;

    public override string? ReasonPhrase => _message.ReasonPhrase;

    public override HttpRequestMessage? RequestMessage => _message.RequestMessage ?? _request;

    /// <param name="carrier">The connection under the tunnel, which is this tunnel's alone.</param>
    /// <param name="status">The server's own 2xx, if the handler was shown another.</param>
    public void OpenTunnel(Stream carrier, int? status)
    {
        _carrier = carrier;
        _message.StatusCode = (HttpStatusCode?)status ?? _message.StatusCode;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        try
        {
            var count = await _body.ReadAsync(destination, cancellation).ConfigureAwait(false);
            var isAtEnd = count == 0 && !destination.IsEmpty;
            CheckLength(count, isAtEnd);

            if (isAtEnd && !_hasEnded)
            {
                _hasEnded = true;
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

    public override void Recycle()
    {
        base.Recycle();
        Fields.Reset();
        Recycler<FieldList>.Return(Fields);
    }

    private static FieldList Copy(HttpHeaders headers, FieldList fields)
    {
        foreach (var (name, values) in headers.NonValidated)
        {
            foreach (var value in values)
            {
                // Handlers read values as Latin-1 unless told otherwise, so this gives back the bytes on the wire.
                var encoding = value.AsSpan().ContainsAnyExceptInRange('\0', '\xFF') ? Encoding.UTF8 : Encoding.Latin1;
                fields.AddInLowerCase(name, value.AsSpan().Trim(" \t"), encoding);
            }
        }

        return fields;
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
