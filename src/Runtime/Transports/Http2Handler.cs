using Plait.Transports;

namespace Plait;

/// <summary>Runs code that was written for <see cref="HttpClient"/>, gRPC included, on an <see cref="Http2Transport"/>.</summary>
public sealed class Http2Handler : HttpMessageHandler
{
    private readonly Http2Transport _transport;
    private readonly bool _ownsTransport;
    private volatile bool _isDisposed;

    /// <summary>Creates a handler with a transport of its own, which is disposed with it.</summary>
    public Http2Handler()
        : this(new Http2Transport())
    {
        _ownsTransport = true;
    }

    /// <summary>Creates a handler on a transport that stays the caller's to dispose.</summary>
    /// <param name="transport">The pool that sends every request.</param>
    public Http2Handler(Http2Transport transport)
    {
        ArgumentNullException.ThrowIfNull(transport);
        _transport = transport;
    }

    /// <inheritdoc/>
    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(request);
        ObjectDisposedException.ThrowIf(_isDisposed, this);

        try
        {
            var sent = HandlerRequests.Read(request);
            var response = await _transport.Sender.SendAsync(sent, cancellationToken).ConfigureAwait(false);
            return HandlerResponses.Create(response, request, sent.StreamedBody?.LatestUpload, _transport.Options.MaxDecodedBufferSize);
        }
        catch (Http2Exception error) when (request.Headers.Protocol is not null)
        {
            ExtendedConnectData.AddTo(error);
            throw;
        }
    }

    /// <inheritdoc/>
    protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) =>
        SendAsync(request, cancellationToken).GetAwaiter().GetResult();

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        _isDisposed = true;

        if (disposing && _ownsTransport)
        {
            // As with SocketsHttpHandler, a response stream that has been handed out can still be read.
            _transport.Retire();
        }

        base.Dispose(disposing);
    }
}
