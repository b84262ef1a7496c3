using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Plait.Dialing;
using Plait.Protocol;
using Plait.Threading;

namespace Plait.Transports;

/// <summary>
/// HTTP/1.1, by SocketsHttpHandler on streams that we dial. Its own redirects, cookies and decoding are off, so that
/// our layers treat both protocols alike.
/// </summary>
internal sealed class Http11Fallback(Http2Options options, Dialer dialer) : IDisposable
{
    private static readonly TimeSpan LongestMemory = TimeSpan.FromHours(1);

    /// <summary>How long a socket whose callers have all gone waits for another.</summary>
    private static readonly TimeSpan AdoptionTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<Origin, ITimer> _origins = new();
    private readonly ConcurrentDictionary<Origin, Stream> _adopted = new();
    private HttpMessageInvoker? _invoker;
    private bool _isDisposed;

    public bool Remembers(Origin origin) => _origins.ContainsKey(origin);

    /// <summary>Sends the origin's calls here for a while. After that, HTTP/2 gets another try.</summary>
    public void Remember(Origin origin)
    {
        var lifetime = options.ConnectionLifetime;
        var memory = lifetime == Timeout.InfiniteTimeSpan || lifetime > LongestMemory ? LongestMemory : lifetime;

        lock (_gate)
        {
            if (!_isDisposed && !Remembers(origin))
            {
                _origins[origin] = Detached.Timer(options.TimeProvider, () => Forget(origin), memory);
            }
        }
    }

    /// <summary>Takes over a socket on which ALPN chose HTTP/1.1, for the next connection to that origin.</summary>
    public void Adopt(Origin origin, Stream stream)
    {
        Remember(origin);
        bool isKept;

        lock (_gate)
        {
            isKept = !_isDisposed && _adopted.TryAdd(origin, stream);
        }

        if (isKept)
        {
            _ = Detached.Run(() => DropIfUnclaimedAsync(origin, stream));
        }
        else
        {
            stream.Dispose();
        }
    }

    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var message = RequestMessages.Create(request, HttpVersion.Version11, HttpVersionPolicy.RequestVersionExact);

        try
        {
            var response = await GetInvoker().SendAsync(message, cancellation).ConfigureAwait(false);
            return await MessageResponse.CreateAsync(response, Classify, cancellation).ConfigureAwait(false);
        }
        catch (HttpRequestException error) when (error is not Http2Exception)
        {
            throw Classify(error);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
        }

        _invoker?.Dispose();

        foreach (var origin in _origins.Keys)
        {
            Forget(origin);
        }

        foreach (var (origin, stream) in _adopted)
        {
            Drop(origin, stream);
        }
    }

    /// <summary>Gives the platform's failures our kinds, so that callers handle both protocols alike.</summary>
    private static Http2Exception Classify(HttpRequestException error)
    {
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

    private HttpMessageInvoker GetInvoker()
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, typeof(Http2Transport));

            return _invoker ??= new HttpMessageInvoker(new SocketsHttpHandler
            {
                ConnectCallback = ConnectAsync,
                AllowAutoRedirect = false,
                UseCookies = false,
                UseProxy = false,
                ActivityHeadersPropagator = null,
                Expect100ContinueTimeout = options.ExpectContinueTimeout,
                MaxResponseHeadersLength = Math.Max(1, options.Settings.MaxHeaderListSize / 1024),
                PooledConnectionIdleTimeout = options.IdleTimeout,
                PooledConnectionLifetime = options.ConnectionLifetime,
                RequestHeaderEncodingSelector = static (_, _) => Encoding.UTF8,
                ResponseHeaderEncodingSelector = static (_, _) => Encoding.Latin1,
            });
        }
    }

    // The handler does no TLS of its own on a stream that is already an SslStream.
    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var origin = RequestMessages.OriginOf(context.InitialRequestMessage);

        return _adopted.TryRemove(origin, out var adopted)
            ? adopted
            : await dialer.DialAsync(origin, Offer.Http11, static (stream, _) => new ValueTask<Stream>(stream), cancellation)
                .ConfigureAwait(false);
    }

    private void Forget(Origin origin)
    {
        if (_origins.TryRemove(origin, out var timer))
        {
            timer.Dispose();
        }
    }

    private async Task DropIfUnclaimedAsync(Origin origin, Stream stream)
    {
        await Task.Delay(AdoptionTimeout, options.TimeProvider).ConfigureAwait(false);
        Drop(origin, stream);
    }

    private void Drop(Origin origin, Stream stream)
    {
        if (_adopted.TryRemove(KeyValuePair.Create(origin, stream)))
        {
            stream.Dispose();
        }
    }
}
