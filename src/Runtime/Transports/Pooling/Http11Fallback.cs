using System.Diagnostics.CodeAnalysis;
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
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer and no links holds nothing to release.")]
internal sealed class Http11Fallback(Http2Options options, Dialer dialer)
{
    private readonly Lock _gate = new();
    private readonly Http11Dialer _dialer = new(dialer, options.SystemTime);

    /// <summary>One for each proxy that forwards requests, and under "" the one for all else.</summary>
    private readonly Dictionary<string, Http11Handler> _handlers = [];

    /// <summary>The handlers close only the connections that are idle, so this is how an abort finds the others.</summary>
    private readonly ConditionalWeakTable<Stream, object?> _streams = [];

    private readonly CancellationTokenSource _closing = new();
    private Func<HttpRequestException, Exception>? _classify;

    public Http11Origins Origins { get; } = new(options);

    private bool IsClosed => _closing.IsCancellationRequested;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var outgoing = new OutgoingMessage(request, HttpVersion.Version11, HttpVersionPolicy.RequestVersionExact, _classify ??= Classify) { Cancellation = cancellation };
        var key = request.Forwarder?.ToString() ?? "";
        TunnelStatusFilter? filter = null;

        // A handler of its own is the only way to know which stream carries a tunnel, and so to close half of it.
        var handler = request.IsTunnel
            ? CreateHandler(forwarder: null, stream => filter = new TunnelStatusFilter(stream))
            : Acquire(key, request.Forwarder);

        try
        {
            var response = await outgoing.ReceiveAsync(handler.Invoker.SendAsync(outgoing, cancellation), cancellation).ConfigureAwait(false);

            if (filter is not null)
            {
                ((MessageResponse)response).OpenTunnel(filter.Connection, filter.Success);
            }
            else if (response.IsMisdirected)
            {
                Retire(key, handler);
            }

            return response;
        }
        catch (Http2Exception) when (cancellation.IsCancellationRequested)
        {
            // The dial heard of the cancellation before the handler did.
            throw new OperationCanceledException(cancellation);
        }
        finally
        {
            handler.Release();
        }
    }

    public void Close(bool aborts)
    {
        lock (_gate)
        {
            _ = _closing.CancelAsync();
        }

        Origins.Dispose();

        foreach (var handler in _handlers.Values)
        {
            handler.Invoker.Dispose();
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
        if (IsClosed)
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

    private Http11Handler Acquire(string key, Origin? forwarder)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(IsClosed, typeof(Http2Transport));

            if (!_handlers.TryGetValue(key, out var handler))
            {
                handler = _handlers[key] = CreateHandler(forwarder, wrap: stream => stream);
            }

            return handler.Acquire();
        }
    }

    /// <summary>After a 421. The handler has no way to drop one connection, so all of its idle ones go.</summary>
    private void Retire(string key, Http11Handler handler)
    {
        lock (_gate)
        {
            if (!IsClosed && _handlers.GetValueOrDefault(key) == handler)
            {
                _handlers.Remove(key);
                handler.Release();
            }
        }
    }

    // The handler does no TLS of its own on a stream that is already an SslStream. To a proxy it would, so it is told
    // that each is cleartext.
    private Http11Handler CreateHandler(Origin? forwarder, Func<Stream, Stream> wrap) => new(new SocketsHttpHandler
    {
        ConnectCallback = (context, cancellation) => ConnectAsync(context.InitialRequestMessage, cancellation),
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

    private async ValueTask<Stream> ConnectAsync(HttpRequestMessage cause, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(IsClosed, typeof(Http2Transport));

        var outgoing = cause as OutgoingMessage;
        var origin = outgoing?.NextHop ?? Origin.Of(cause.RequestUri!);
        using var life = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _closing.Token);

        var stream = Origins.TakeSocket(origin) ?? await _dialer.DialAsync(origin, outgoing?.Cancellation ?? default, life.Token).ConfigureAwait(false);

        lock (_gate)
        {
            if (!IsClosed)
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
