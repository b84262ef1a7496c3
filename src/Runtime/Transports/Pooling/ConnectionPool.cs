using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Plait.Buffers;
using Plait.Connections;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Picks the protocol and the origin's pool for a request, and sends it again when that is provably harmless.</summary>
internal sealed class ConnectionPool : ISender
{
    public static readonly Fault Disposed = new(Http2ErrorKind.Aborted, "The transport was disposed.", Http2ErrorCode.NoError);

    private readonly ConcurrentDictionary<Origin, OriginPool> _origins = new();
    private readonly ProxyRouter? _proxies;
    private volatile bool _isClosed;
    private int _doubts;

    public ConnectionPool(Http2Options options)
    {
        Options = options;
        _proxies = options.Proxy is { } proxy ? new ProxyRouter(proxy, options) : null;
        Dialer = options.CreateDialer(_proxies is null ? null : _proxies.OpenTunnelAsync);
        Fallback = new Http11Fallback(options, Dialer);
    }

    public Http2Options Options { get; }

    public Dialer Dialer { get; }

    public Http11Fallback Fallback { get; }

    public bool IsClosed => _isClosed;

    /// <summary>How often a connection inside one of this pool's tunnels has turned suspect.</summary>
    public int Doubts => _doubts;

    public IEnumerable<PooledConnection> Connections =>
        _origins.Values.SelectMany(origin => origin.Connections).Concat(_proxies?.Pool?.Connections ?? []);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var resends = new ResendBudget(Options.MaxResends);
        var hop = request.NextHop;
        var fallsBack = false;

        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Response response;

            if (fallsBack || NeedsHttp11(request, hop))
            {
                if (FindForwarder(request, hop) is { } route)
                {
                    return await _proxies!.ForwardAsync(route, request, cancellation).ConfigureAwait(false);
                }

                response = await Fallback.SendAsync(request, cancellation).ConfigureAwait(false);
            }
            else
            {
                var attempt = Recycler<Http2Response>.Rent();

                try
                {
                    attempt.Prepare(request, Options);
                    await OpenAsync(hop, attempt.Exchange, startedAt, cancellation).ConfigureAwait(false);
                    await attempt.BeginAsync(request, cancellation).ConfigureAwait(false);
                }
                catch (Http2Exception error) when (attempt.IsOwnFailure(error))
                {
                    attempt.Dispose();
                    fallsBack = FallsBack(request, hop, error);

                    if (!request.CanBeSentAgain || !(fallsBack || resends.TrySpend(error.Fault)))
                    {
                        throw;
                    }

                    if (attempt.WasSent)
                    {
                        request.CountAttempt();
                    }

                    await Task.Delay(fallsBack ? TimeSpan.Zero : resends.Backoff, Options.TimeProvider, cancellation).ConfigureAwait(false);
                    continue;
                }
                catch
                {
                    attempt.Dispose();
                    throw;
                }

                if (attempt.IsMisdirected)
                {
                    _origins.GetValueOrDefault(hop)?.Retire(attempt.Exchange.Connection);
                }

                response = attempt;
            }

            if (!response.IsMisdirected || !request.CanBeSentAgain || !resends.TrySpendOnMisdirection())
            {
                return response;
            }

            response.Dispose();
            request.CountAttempt();
        }
    }

    /// <summary>Whether a request that demands no version would go out over HTTP/1.1.</summary>
    public bool UsesHttp11(Origin origin) => !Options.Http2Only && (!origin.IsSecure || Fallback.Origins.Contains(origin));

    /// <summary>A connection in a tunnel may be silent because the one that carries it is dead.</summary>
    public void DoubtProxies()
    {
        if (_proxies?.Pool is { } carriers)
        {
            Interlocked.Increment(ref carriers._doubts);
        }
    }

    public void Forget(OriginPool pool) => _origins.TryRemove(KeyValuePair.Create(pool.Origin, pool));

    /// <summary>Takes no more calls, and completes when every connection is closed.</summary>
    /// <param name="aborts">Whether the responses that are still being read fail, or may finish.</param>
    public async Task CloseAsync(bool aborts)
    {
        _isClosed = true;
        Fallback.Close(aborts);
        await Task.WhenAll(_origins.Values.Select(origin => origin.CloseAsync(aborts))).ConfigureAwait(false);

        // Last, so that the GOAWAY of a connection inside a tunnel still gets through.
        await (_proxies?.Pool?.CloseAsync(aborts) ?? Task.CompletedTask).ConfigureAwait(false);
    }

    private bool MayUseHttp11(Request request) => !Options.Http2Only && request.Version != VersionDemand.Http2;

    private bool NeedsHttp11(Request request, Origin hop) => MayUseHttp11(request) && (request.Version == VersionDemand.Http11 || UsesHttp11(hop));

    /// <summary>Whether a failure over HTTP/2 leads on to HTTP/1.1, which is then remembered for the origin.</summary>
    /// <exception cref="Http2Exception">The request is an extended CONNECT, which has no such way.</exception>
    private bool FallsBack(Request request, Origin hop, Http2Exception error)
    {
        if (error.Kind != Http2ErrorKind.Http2Unavailable)
        {
            return false;
        }

        var fallsBack = error.IsSafeToResend && MayUseHttp11(request);

        if (fallsBack)
        {
            Fallback.Origins.Add(hop);
        }

        return request.Protocol is null
            ? fallsBack
            : throw (Fault.NoExtendedConnect("the server does not speak HTTP/2") with { Cause = error }).ToException();
    }

    /// <summary>Many proxies open tunnels only to port 443, so a plain request in cleartext is handed to them as it is.</summary>
    /// <exception cref="Http2Exception">The request cannot go out over HTTP/1.1.</exception>
    private ProxyRoute? FindForwarder(Request request, Origin hop)
    {
        ObjectDisposedException.ThrowIf(_isClosed, typeof(Http2Transport));

        if (request.Protocol is not null)
        {
            throw Fault.NoExtendedConnect($"{hop} is reached over HTTP/1.1").ToException();
        }

        return !hop.IsSecure && !request.OpensStream && _proxies?.Find(hop) is { IsSocks: false } route ? route : null;
    }

    private ValueTask OpenAsync(Origin origin, Exchange exchange, long startedAt, CancellationToken cancellation)
    {
        while (true)
        {
            ObjectDisposedException.ThrowIf(_isClosed, typeof(Http2Transport));
            var pool = _origins.GetOrAdd(origin, static (key, self) => new OriginPool(key, self), this);

            if (pool.TryOpenAtOnce(exchange))
            {
                return ValueTask.CompletedTask;
            }

            if (pool.TryEnqueue(exchange, startedAt) is { } waiter)
            {
                return pool.WaitAsync(waiter, cancellation);
            }
        }
    }
}
