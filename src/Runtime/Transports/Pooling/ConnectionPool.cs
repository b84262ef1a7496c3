using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Plait.Buffers;
using Plait.Connections;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>Picks the protocol and the origin's pool for a request, and sends it again when that is provably harmless.</summary>
internal sealed class ConnectionPool : ISender
{
    private readonly ConcurrentDictionary<Origin, OriginPool> _origins = new();
    private volatile bool _isClosed;

    public ConnectionPool(Http2Options options)
    {
        Options = options;
        Dialer = options.CreateDialer();
        Fallback = new Http11Fallback(options, Dialer);
    }

    public Http2Options Options { get; }

    public Dialer Dialer { get; }

    public Http11Fallback Fallback { get; }

    public bool IsClosed => _isClosed;

    public IEnumerable<PooledConnection> Connections => _origins.Values.SelectMany(origin => origin.Connections);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var resends = new ResendBudget(Options.MaxResends);

        while (!NeedsHttp11(request))
        {
            cancellation.ThrowIfCancellationRequested();
            var response = Recycler<Http2Response>.Rent();

            try
            {
                response.Prepare(request, Options);
                await OpenAsync(request.Origin, response.Exchange, startedAt, cancellation).ConfigureAwait(false);
                await response.BeginAsync(request, cancellation).ConfigureAwait(false);
                return response;
            }
            catch (Http2Exception error) when (response.IsOwnFailure(error))
            {
                response.Dispose();
                var fallsBack = error.Kind == Http2ErrorKind.Http2Unavailable && error.IsSafeToResend && MayUseHttp11(request);

                if (fallsBack)
                {
                    Fallback.Remember(request.Origin);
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
        return await Fallback.SendAsync(request, cancellation).ConfigureAwait(false);
    }

    public void Forget(OriginPool pool) => _origins.TryRemove(KeyValuePair.Create(pool.Origin, pool));

    public Task CloseAsync()
    {
        _isClosed = true;
        Fallback.Dispose();
        return Task.WhenAll(_origins.Values.Select(origin => origin.CloseAsync()));
    }

    private bool MayUseHttp11(Request request) => !Options.Http2Only && request.Version != VersionDemand.Http2 && request.Protocol is null;

    private bool NeedsHttp11(Request request) =>
        MayUseHttp11(request) && (request.Version == VersionDemand.Http11 || !request.Origin.IsSecure || Fallback.Remembers(request.Origin));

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
