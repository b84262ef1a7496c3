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

    public IEnumerable<PooledConnection> Connections =>
        _origins.Values.SelectMany(origin => origin.Connections).Concat(_proxies?.Connections ?? []);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var resends = new ResendBudget(Options.MaxResends);
        var hop = request.NextHop;

        while (!NeedsHttp11(request, hop))
        {
            cancellation.ThrowIfCancellationRequested();
            var response = Recycler<Http2Response>.Rent();

            try
            {
                response.Prepare(request, Options);
                await OpenAsync(hop, response.Exchange, startedAt, cancellation).ConfigureAwait(false);
                await response.BeginAsync(request, cancellation).ConfigureAwait(false);
                return response;
            }
            catch (Http2Exception error) when (response.IsOwnFailure(error))
            {
                response.Dispose();
                var fallsBack = error.Kind == Http2ErrorKind.Http2Unavailable && error.IsSafeToResend && MayUseHttp11(request);

                if (fallsBack)
                {
                    Fallback.Origins.Add(hop);
                }

                if (error.Kind == Http2ErrorKind.Http2Unavailable && request.Protocol is not null)
                {
                    throw (Fault.NoExtendedConnect("the server does not speak HTTP/2") with { Cause = error }).ToException();
                }

                if (!request.CanBeSentAgain || !(fallsBack || resends.TrySpend(error.Fault)))
                {
                    throw;
                }

                if (fallsBack)
                {
                    break;
                }
            }
            catch
            {
                response.Dispose();
                throw;
            }

            await Task.Delay(resends.Backoff, Options.TimeProvider, cancellation).ConfigureAwait(false);
        }

        ObjectDisposedException.ThrowIf(_isClosed, typeof(Http2Transport));

        if (request.Protocol is not null)
        {
            throw Fault.NoExtendedConnect($"{hop} is reached over HTTP/1.1").ToException();
        }

        // Many proxies open tunnels only to port 443, so a plain request in cleartext is handed to them as it is.
        if (!hop.IsSecure && !request.OpensStream && _proxies?.Find(hop) is { } route)
        {
            return await _proxies.ForwardAsync(route, request, cancellation).ConfigureAwait(false);
        }

        return await Fallback.SendAsync(request, cancellation).ConfigureAwait(false);
    }

    /// <summary>Whether a request that demands no version would go out over HTTP/1.1.</summary>
    public bool UsesHttp11(Origin origin) => !Options.Http2Only && (!origin.IsSecure || Fallback.Origins.Contains(origin));

    public void Forget(OriginPool pool) => _origins.TryRemove(KeyValuePair.Create(pool.Origin, pool));

    /// <summary>Takes no more calls, and completes when every connection is closed.</summary>
    /// <param name="aborts">Whether the responses that are still being read fail, or may finish.</param>
    public async Task CloseAsync(bool aborts)
    {
        _isClosed = true;
        Fallback.Close(aborts);
        await Task.WhenAll(_origins.Values.Select(origin => origin.CloseAsync(aborts))).ConfigureAwait(false);

        // Last, so that the GOAWAY of a connection inside a tunnel still gets through.
        await (_proxies?.CloseAsync(aborts) ?? Task.CompletedTask).ConfigureAwait(false);
    }

    private bool MayUseHttp11(Request request) => !Options.Http2Only && request.Version != VersionDemand.Http2;

    private bool NeedsHttp11(Request request, Origin hop) => MayUseHttp11(request) && (request.Version == VersionDemand.Http11 || UsesHttp11(hop));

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
