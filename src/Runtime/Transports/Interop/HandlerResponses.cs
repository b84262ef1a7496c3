using System.Buffers;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Turns a <see cref="Response"/> into the <see cref="HttpResponseMessage"/> that <see cref="Http2Handler"/> returns.</summary>
internal static class HandlerResponses
{
    public static HttpResponseMessage Create(Response response, HttpRequestMessage request, int maxDecodedBufferSize)
    {
        var isTunnel = response.Status == 101 || (request.Method == HttpMethod.Connect && response.IsSuccess);
        var body = new ResponseStream(response, isTunnel);

        var message = new HttpResponseMessage((HttpStatusCode)response.Status)
        {
            Version = response.Version,
            ReasonPhrase = response.ReasonPhrase,
            RequestMessage = request,
            Content = new ResponseContent(body, response is DecodedResponse ? maxDecodedBufferSize : null),
        };

        Copy(response.Fields, message.Headers, message.Content.Headers);
        body.Ended = ended => Copy(ended.Trailers, message.TrailingHeaders, otherwise: null);

        if (response.RedirectedRequest is { } last)
        {
            request.RequestUri = last.ToUri();
            request.Method = HttpMethod.Parse(last.Method);
        }

        return message;
    }

    private static void Copy(FieldList? fields, HttpHeaders headers, HttpHeaders? otherwise)
    {
        if (fields is null)
        {
            return;
        }

        foreach (var field in fields)
        {
            var name = Encoding.ASCII.GetString(field.Name);

            // The encodings that SocketsHttpHandler uses.
            var value = field.HasName("location"u8) ? PeerText.Decode(field.Value) : Encoding.Latin1.GetString(field.Value);

            if (!field.IsPseudo && !headers.TryAddWithoutValidation(name, value))
            {
                otherwise?.TryAddWithoutValidation(name, value);
            }
        }
    }

    private sealed class ResponseContent(ResponseStream body, int? maxBufferSize) : HttpContent
    {
        private bool _isTaken;

        protected override Task<Stream> CreateContentReadStreamAsync() => Task.FromResult<Stream>(Take());

        protected override Stream CreateContentReadStream(CancellationToken cancellationToken) => Take();

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override void SerializeToStream(Stream stream, TransportContext? context, CancellationToken cancellationToken) =>
            SerializeToStreamAsync(stream, context, cancellationToken).GetAwaiter().GetResult();

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            // A copy to a file may be of any size. HttpContent buffers into a stream type of its own.
            var limit = stream.GetType().DeclaringType == typeof(HttpContent) ? maxBufferSize : null;
            var length = 0L;

            using var source = Take();
            using var buffer = MemoryPool<byte>.Shared.Rent(64 * 1024);

            while (await ReadAsync(source, buffer.Memory, cancellationToken).ConfigureAwait(false) is > 0 and var count)
            {
                length += count;

                if (length > limit)
                {
                    throw Fault.Limit("bytes in a decompressed body", limit.Value, "Http2Options.MaxDecodedBufferSize").ToException();
                }

                await stream.WriteAsync(buffer.Memory[..count], cancellationToken).ConfigureAwait(false);
            }
        }

        protected override bool TryComputeLength(out long length)
        {
            length = 0;
            return false;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                body.Dispose();
            }

            base.Dispose(disposing);
        }

        private static async ValueTask<int> ReadAsync(Stream source, Memory<byte> buffer, CancellationToken cancellation)
        {
            try
            {
                return await source.ReadAsync(buffer, cancellation).ConfigureAwait(false);
            }
            catch (IOException error)
            {
                // HttpContent would wrap it once more, and bury the kind.
                throw error.AsRequestException();
            }
        }

        private ResponseStream Take()
        {
            if (_isTaken)
            {
                throw new InvalidOperationException("The content has already been read.");
            }

            _isTaken = true;
            return body;
        }
    }
}
