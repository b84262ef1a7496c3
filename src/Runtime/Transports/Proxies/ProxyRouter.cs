using System.Net;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>
/// Talks to proxies, through a pool of its own in which each is an ordinary origin. ALPN therefore picks the protocol,
/// and over HTTP/2 all tunnels share a connection.
/// </summary>
internal sealed class ProxyRouter(IWebProxy policy, Http2Options options)
{
    private readonly Lazy<ConnectionPool> _pool = new(() => new ConnectionPool(new Http2Options
    {
        Proxy = null,
        Tls = options.ProxyTls,
        ConnectCallback = options.ConnectCallback,
        ConnectTimeout = options.ConnectTimeout,
        Settings = options.Settings,
        Limits = options.Limits,
        StrictResponses = options.StrictResponses,
        MaxStreamWindow = options.MaxStreamWindow,
        KeepAliveInterval = options.KeepAliveInterval,
        KeepAliveTimeout = options.KeepAliveTimeout,
        NeverIndexedFields = options.NeverIndexedFields,
        TrustedSilence = options.TrustedSilence,
        UseLowWaterMark = options.UseLowWaterMark,
        FrameLog = options.FrameLog,
        TimeProvider = options.TimeProvider,
        SystemTime = options.SystemTime,
        IdleTimeout = options.IdleTimeout,
        ConnectionLifetime = options.ConnectionLifetime,
        ExpectContinueTimeout = options.ExpectContinueTimeout,
        MaxResends = options.MaxResends,
    }));

    /// <summary>Null until a proxy has been spoken to in HTTP.</summary>
    public ConnectionPool? Pool => _pool.IsValueCreated ? _pool.Value : null;

    public ProxyRoute? Find(Origin origin) => ProxyRoute.Find(policy, origin);

    /// <summary>Returns null for an origin that is reached directly. The request has none of the origin's fields.</summary>
    public async ValueTask<Stream?> OpenTunnelAsync(Origin origin, CancellationToken cancellation)
    {
        if (Find(origin) is not { } route)
        {
            return null;
        }

        return route.IsSocks
            ? await OpenBySocksAsync(route, origin, cancellation).ConfigureAwait(false)
            : await OpenByConnectAsync(route, origin, cancellation).ConfigureAwait(false);
    }

    /// <summary>Has the proxy pass a cleartext request on (RFC 9112 §3.2.2).</summary>
    public async ValueTask<Response> ForwardAsync(ProxyRoute route, Request request, CancellationToken cancellation)
    {
        var forwarded = request.Clone();
        forwarded.Forwarder = route.Proxy;
        forwarded.Version = VersionDemand.None;
        route.Authorize(forwarded);

        Response response;

        try
        {
            response = await _pool.Value.SendAsync(forwarded, cancellation).ConfigureAwait(false);
        }
        finally
        {
            request.ResendCount = Math.Max(request.ResendCount, forwarded.ResendCount);
        }

        if (response.Status == 407)
        {
            response.Dispose();
            throw route.Refusal(407, request.Origin);
        }

        return response;
    }

    /// <summary>Whatever became of the talk with the proxy, to the origin's request it is a dial that failed.</summary>
    private static Http2Exception Unreachable(ProxyRoute route, Fault fault)
    {
        var isOfDial = fault.Kind is Http2ErrorKind.NameResolution or Http2ErrorKind.ConnectTimeout or Http2ErrorKind.TlsFailed;
        var message = $"The proxy {route.Proxy.HostAndPort} could not be used. {fault.Message}";
        return (fault with { Kind = isOfDial ? fault.Kind : Http2ErrorKind.ConnectFailed, Message = message, IsUnprocessed = true }).ToException();
    }

    private async ValueTask<Stream> OpenByConnectAsync(ProxyRoute route, Origin origin, CancellationToken cancellation)
    {
        var request = new Request { Method = "CONNECT", Origin = route.Proxy };
        request.Target.WriteUtf8(origin.HostAndPort);
        route.Authorize(request);
        Response response;

        try
        {
            response = await _pool.Value.SendAsync(request, cancellation).ConfigureAwait(false);
        }
        catch (Http2Exception error)
        {
            throw Unreachable(route, error.Fault);
        }

        if (!response.IsSuccess)
        {
            response.Dispose();
            throw route.Refusal(response.Status, origin);
        }

        return new ResponseStream(response, isTunnel: true);
    }

    private async ValueTask<Stream> OpenBySocksAsync(ProxyRoute route, Origin origin, CancellationToken cancellation)
    {
        Stream? stream = null;

        try
        {
            stream = await options.CreateDialer().DialAsync(route.Proxy, Offer.Http11, cancellation).ConfigureAwait(false);
            await route.SpeakSocks(stream).ConnectAsync(origin, cancellation).ConfigureAwait(false);
            return stream;
        }
        catch (Http2Exception error) when (stream is null)
        {
            throw Unreachable(route, error.Fault);
        }
        catch (Exception error) when (stream is not null)
        {
            await stream.DisposeAsync().ConfigureAwait(false);

            if (error is IOException)
            {
                throw Unreachable(route, new Fault(Http2ErrorKind.ConnectFailed, "It hung up during the SOCKS handshake.") { Cause = error });
            }

            throw;
        }
    }
}
