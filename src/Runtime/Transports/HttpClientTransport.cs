using Plait.Transports;

namespace Plait;

/// <summary>
/// Runs generated clients over an <see cref="HttpClient"/>, with its handlers, default headers and HTTP version. The
/// HttpClient stays its owner's to dispose.
/// </summary>
public sealed class HttpClientTransport : Transport
{
    /// <summary>Creates a transport.</summary>
    /// <param name="httpClient">The client that sends every request.</param>
    public HttpClientTransport(HttpClient httpClient)
    {
        ArgumentNullException.ThrowIfNull(httpClient);

        // What to offer is the handler's business, but a body that is still compressed is no use to a caller.
        Sender = new DecodingLayer(new ClientSender(httpClient), ContentDecoder.Defaults, offersCodings: false);
    }

    internal override ISender Sender { get; }

    private sealed class ClientSender(HttpClient client) : ISender
    {
        public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
        {
            var message = RequestMessages.Create(request, client.DefaultRequestVersion, client.DefaultVersionPolicy);

            try
            {
                var response = await client.SendAsync(message, HttpCompletionOption.ResponseHeadersRead, cancellation).ConfigureAwait(false);
                return await MessageResponse.CreateAsync(response, static error => error, cancellation).ConfigureAwait(false);
            }
            catch (OperationCanceledException error) when (error.InnerException is TimeoutException && !cancellation.IsCancellationRequested)
            {
                // Only the caller's own cancellation may look like one.
                throw new TimeoutException(error.Message, error);
            }
        }
    }
}
