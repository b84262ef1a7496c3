using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Turns a <see cref="Response"/> into the <see cref="HttpResponseMessage"/> that <see cref="Http2Handler"/> returns.</summary>
internal static class HandlerResponses
{
    public static HttpResponseMessage Create(Response response, HttpRequestMessage request, Upload? upload, int maxDecodedBufferSize)
    {
        var isTunnel = response.Status == 101 || (request.Method == HttpMethod.Connect && response.IsSuccess);
        var body = new ResponseStream(response, isTunnel) { MaxBufferSize = response is DecodedResponse ? maxDecodedBufferSize : null };

        var message = new HttpResponseMessage((HttpStatusCode)response.Status)
        {
            Version = response.Version,
            ReasonPhrase = response.ReasonPhrase,
            RequestMessage = request,
            Content = new ResponseContent(body, upload),
        };

        Copy(response.Fields, message.Headers, message.Content.Headers);
        body.Ended = ended => Copy(ended.Trailers, message.TrailingHeaders, otherwise: null);

        var asked = request.RequestUri!;

        if (response.RedirectedRequest is { } last)
        {
            Rewrite(request, last);
        }

        (request as OutgoingMessage)?.Endpoint = new ActualEndpoint(asked, request.RequestUri!);
        return message;
    }

    /// <summary>
    /// HttpClient's callers find the final URL in their message. A retrying handler sends that message again, so it
    /// must also lose whatever the redirect did not carry there.
    /// </summary>
    private static void Rewrite(HttpRequestMessage message, Request last)
    {
        message.RequestUri = last.Fragment is null ? last.ToUri() : new Uri(last.ToUri().OriginalString + last.Fragment);
        message.Method = HttpMethod.Parse(last.Method);
        message.Content = last.HasBody ? message.Content : null;
        Unsent(message.Headers, last).ForEach(name => message.Headers.Remove(name));

        // The caller may use its content for another message, and that must keep every header.
        if (message.Content is { } content && Unsent(content.Headers, last) is { Count: > 0 } dropped)
        {
            message.Content = new RedirectedContent(content, dropped);
        }
    }

    /// <summary>A request has its length in its body, and not among its fields.</summary>
    private static List<string> Unsent(HttpHeaders headers, Request sent) =>
        [.. headers.NonValidated.Select(header => header.Key).Where(name => name != "Content-Length" && !sent.Fields.Contains(Encoding.ASCII.GetBytes(name)))];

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

    private sealed class ResponseContent(ResponseStream body, Upload? upload) : HttpContent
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
            using var source = Take();

            try
            {
                await source.CopyToAsync(stream, cancellationToken).ConfigureAwait(false);
            }
            catch when (upload is not null)
            {
                source.Dispose();
                await upload.ReleaseAsync(cancellationToken).ConfigureAwait(false);
                throw;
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
