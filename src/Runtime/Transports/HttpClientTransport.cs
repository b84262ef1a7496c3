using Plait.Dialing;
using Plait.Transports;

namespace Plait;

/// <summary>
/// Runs generated clients over an <see cref="HttpClient"/>, with its handlers, default headers, timeout and HTTP version.
/// The HttpClient stays its owner's to dispose.
/// </summary>
public sealed class HttpClientTransport : Transport
{
    private readonly HttpClient _client;

    /// <summary>Creates a transport.</summary>
    /// <param name="httpClient">The client that sends every request.</param>
    public HttpClientTransport(HttpClient httpClient)
    {
        ArgumentNullException.ThrowIfNull(httpClient);
        _client = httpClient;

        // What to offer is the handler's business, but a body that is still compressed is no use to a caller.
        var sender = new ClientSender(httpClient);
        Sender = OperatingSystem.IsBrowser() ? sender : new DecodingLayer(sender, [.. ContentDecoder.Defaults], offersCodings: false);
    }

    /// <summary>Whether the HttpClient is one of Plait's own, whose timeout says nothing of what the user wants.</summary>
    internal bool LeavesTimeoutToOptions { get; init; }

    /// <summary>The runtime under the HttpClient's handlers, if a container put it there. It picks versions by its own options.</summary>
    internal Transport? Runtime { get; init; }

    internal TimeSpan? Timeout => LeavesTimeoutToOptions ? null : _client.Timeout;

    internal override ISender Sender { get; }

    internal override bool MayUseHttp11 =>
        Runtime is not { MayUseHttp11: false }
        && (_client.DefaultRequestVersion.Major < 2 || _client.DefaultVersionPolicy == HttpVersionPolicy.RequestVersionOrLower);

    internal override bool MayUseHttp2(Origin origin) =>
        !MayUseHttp11 || (origin.IsSecure && (Runtime is not null || _client.DefaultRequestVersion.Major >= 2));

    private sealed class ClientSender(HttpClient client) : ISender
    {
        public ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
        {
            var outgoing = new OutgoingMessage(request, client.DefaultRequestVersion, client.DefaultVersionPolicy, static error => error);
            var answer = client.SendAsync(outgoing, HttpCompletionOption.ResponseHeadersRead, cancellation);
            return outgoing.ReceiveAsync(answer, cancellation);
        }
    }
}
