using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>
/// HTTP/1.1, by SocketsHttpHandler on streams that we dial. Its own redirects, cookies and decoding are off, so that
/// our layers treat both protocols alike.
/// </summary>
internal sealed class Http11Fallback(Http2Options options, Dialer dialer)
{
    private readonly Lock _gate = new();

    /// <summary>One for each proxy that forwards requests, and under "" the one for all else.</summary>
    private readonly Dictionary<string, HttpMessageInvoker> _invokers = [];

    /// <summary>The handlers close only the connections that are idle, so this is how an abort finds the others.</summary>
    private readonly ConditionalWeakTable<Stream, object?> _streams = [];

    private bool _isClosed;

    public Http11Origins Origins { get; } = new(options);

    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var outgoing = new OutgoingMessage(request, HttpVersion.Version11, HttpVersionPolicy.RequestVersionExact, Classify);
        TunnelStatusFilter? filter = null;

        // A handler of its own is the only way to know which stream carries a tunnel, and so to close half of it.
        using var own = request.IsTunnel ? CreateInvoker(forwarder: null, stream => filter = new TunnelStatusFilter(stream)) : null;

        var answer = (own ?? GetInvoker(request.Forwarder)).SendAsync(outgoing.Message, cancellation);
        var response = await outgoing.ReceiveAsync(answer, cancellation).ConfigureAwait(false);

        if (filter is not null)
        {
            response.OpenTunnel(filter.Connection, filter.Success);
        }

        return response;
    }

    public void Close(bool aborts)
    {
        lock (_gate)
        {
            _isClosed = true;
        }

        Origins.Dispose();

        foreach (var invoker in _invokers.Values)
        {
            invoker.Dispose();
        }

        if (!aborts)
        {
            return;
        }

        foreach (var (stream, _) in _streams)
        {
            stream.Dispose();
        }
    }

    /// <summary>Gives the platform's failures our kinds, so that callers handle both protocols alike.</summary>
    private Http2Exception Classify(HttpRequestException error)
    {
        if (_isClosed)
        {
            return (ConnectionPool.Disposed with { Cause = error }).ToException();
        }

        // Our own dial, or our own check. A fault that a tunnel's stream passes up is about another request.
        if ((error as Http2Exception ?? error.InnerException as Http2Exception) is { } ours)
        {
            return ours;
        }

        var kind = error.HttpRequestError switch
        {
            HttpRequestError.InvalidResponse => Http2ErrorKind.MalformedResponse,
            HttpRequestError.ConfigurationLimitExceeded => Http2ErrorKind.LimitExceeded,
            _ => Http2ErrorKind.ConnectionLost,
        };

        return new Fault(kind, $"The HTTP/1.1 request failed: {error.GetBaseException().Message}") { Cause = error }.ToException();
    }

    private HttpMessageInvoker GetInvoker(Origin? forwarder)
    {
        var key = forwarder?.ToString() ?? "";

        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, typeof(Http2Transport));
            return _invokers.TryGetValue(key, out var invoker) ? invoker : _invokers[key] = CreateInvoker(forwarder, wrap: stream => stream);
        }
    }

    // The handler does no TLS of its own on a stream that is already an SslStream. To a proxy it would, so it is told
    // that each is cleartext.
    private HttpMessageInvoker CreateInvoker(Origin? forwarder, Func<Stream, Stream> wrap) => new(new SocketsHttpHandler
    {
        ConnectCallback = (context, cancellation) => ConnectAsync(OutgoingMessage.NextHopOf(context.InitialRequestMessage), cancellation),
        PlaintextStreamFilter = (context, _) => new ValueTask<Stream>(wrap(context.PlaintextStream)),
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = forwarder is not null,
        Proxy = forwarder is null ? null : new FixedProxy(new Uri($"http://{forwarder.HostAndPort}")),
        ActivityHeadersPropagator = null,
        Expect100ContinueTimeout = options.ExpectContinueTimeout,
        MaxResponseHeadersLength = Math.Max(1, options.Settings.MaxHeaderListSize / 1024),
        PooledConnectionIdleTimeout = options.IdleTimeout,
        PooledConnectionLifetime = options.ConnectionLifetime,
        RequestHeaderEncodingSelector = static (_, _) => Encoding.UTF8,
        ResponseHeaderEncodingSelector = static (_, _) => Encoding.Latin1,
    });

    private async ValueTask<Stream> ConnectAsync(Origin origin, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(_isClosed, typeof(Http2Transport));

        var stream = Origins.TakeSocket(origin)
            ?? await dialer.DialAsync(origin, Offer.Http11, static (dialled, _) => new ValueTask<Stream>(dialled), cancellation).ConfigureAwait(false);

        lock (_gate)
        {
            if (!_isClosed)
            {
                _streams.AddOrUpdate(stream, null);
                return stream;
            }
        }

        await stream.DisposeAsync().ConfigureAwait(false);
        throw ConnectionPool.Disposed.ToException();
    }

    /// <summary>WebProxy would bring the whole of Regex into a trimmed program.</summary>
    private sealed class FixedProxy(Uri address) : IWebProxy
    {
        public ICredentials? Credentials { get; set; }

        public Uri GetProxy(Uri destination) => address;

        public bool IsBypassed(Uri host) => false;
    }
}
