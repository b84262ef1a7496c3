using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Plait.Protocol;

namespace Plait.Dialing;

/// <summary>The versions of HTTP that a dial offers.</summary>
internal enum Offer
{
    Http2,
    Http2OrHttp11,
    Http11,
}

/// <summary>Opens a byte stream to an origin. Every failure but cancellation is an <see cref="Http2Exception"/>.</summary>
internal sealed class Dialer(
    SslClientAuthenticationOptions tls,
    Func<DnsEndPoint, CancellationToken, ValueTask<Stream>>? connectCallback,
    TimeSpan timeout,
    TimeProvider time)
{
    /// <summary>Gives a tunnel through a proxy, or null for an origin that is reached directly.</summary>
    public Func<Origin, CancellationToken, ValueTask<Stream?>>? OpenTunnel { get; init; }

    /// <summary>Whether a dialled stream may carry HTTP/2: by ALPN, or in cleartext by prior knowledge (RFC 9113 §3).</summary>
    public static bool AllowsHttp2(Stream stream, Origin origin) =>
        !origin.IsSecure || ((SslStream)stream).NegotiatedApplicationProtocol == SslApplicationProtocol.Http2;

    /// <summary>Dials, and then runs <paramref name="establish"/>, which owns the stream, within the same time limit.</summary>
    public Task<T> DialAsync<T>(
        Origin origin,
        Offer offer,
        Func<Stream, CancellationToken, ValueTask<T>> establish,
        CancellationToken cancellation)
    {
        return WithinTimeoutAsync(origin, RunAsync, cancellation);

        async ValueTask<T> RunAsync(CancellationToken token)
        {
            var stream = await ConnectAsync(origin, token).ConfigureAwait(false);

            if (origin.IsSecure)
            {
                stream = await SecureAsync(stream, origin, offer, token).ConfigureAwait(false);
            }

            return await establish(stream, token).ConfigureAwait(false);
        }
    }

    public async Task<T> WithinTimeoutAsync<T>(Origin origin, Func<CancellationToken, ValueTask<T>> connect, CancellationToken cancellation)
    {
        using var deadline = new CancellationTokenSource(timeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, deadline.Token);

        try
        {
            return await connect(either.Token).ConfigureAwait(false);
        }
        catch (Exception) when (either.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            throw Failure(Http2ErrorKind.ConnectTimeout, $"Connecting to {origin} took longer than the ConnectTimeout of {timeout}.");
        }
    }

    private async ValueTask<Stream> ConnectAsync(Origin origin, CancellationToken cancellation)
    {
        if (OpenTunnel is not null && await OpenTunnel(origin, cancellation).ConfigureAwait(false) is { } tunnel)
        {
            return tunnel;
        }

        var endPoint = new DnsEndPoint(origin.Host, origin.Port);

        try
        {
            return connectCallback is null
                ? await TcpDialer.ConnectAsync(endPoint, time, cancellation).ConfigureAwait(false)
                : await AwaitCallbackAsync(connectCallback(endPoint, cancellation).AsTask(), cancellation).ConfigureAwait(false);
        }
        catch (SocketException error) when (error.SocketErrorCode is SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData)
        {
            throw Failure(Http2ErrorKind.NameResolution, $"The name {origin.Host} could not be resolved: {error.Message}", error);
        }
        catch (Exception error)
        {
            throw Failure(Http2ErrorKind.ConnectFailed, $"Could not connect to {origin}: {error.Message}", error);
        }
    }

    /// <summary>Holds the time limit even against a callback that ignores its token.</summary>
    private static async Task<Stream> AwaitCallbackAsync(Task<Stream> callback, CancellationToken cancellation)
    {
        try
        {
            return await callback.WaitAsync(cancellation).ConfigureAwait(false)
                ?? throw new InvalidOperationException("The connect callback returned null.");
        }
        catch (OperationCanceledException)
        {
            TcpDialer.DisposeWhenDone(callback);
            throw;
        }
    }

    private async ValueTask<Stream> SecureAsync(Stream stream, Origin origin, Offer offer, CancellationToken cancellation)
    {
        // With h2 alone, a server that lacks it fails the handshake with an alert that tells a user little.
        List<SslApplicationProtocol> protocols = offer == Offer.Http11
            ? [SslApplicationProtocol.Http11]
            : [SslApplicationProtocol.Http2, SslApplicationProtocol.Http11];

        SslStream secured;

        try
        {
            secured = await TlsHandshake.RunAsync(stream, origin.TlsName, tls, protocols, cancellation).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            throw Failure(Http2ErrorKind.TlsFailed, $"The TLS handshake with {origin} failed: {error.Message}", error);
        }

        if (offer == Offer.Http2 && !AllowsHttp2(secured, origin))
        {
            await secured.DisposeAsync().ConfigureAwait(false);
            throw Failure(Http2ErrorKind.Http2Unavailable, $"{origin} does not offer HTTP/2 by ALPN.");
        }

        return secured;
    }

    private static Http2Exception Failure(Http2ErrorKind kind, string message, Exception? cause = null) =>
        new Fault(kind, message) { Cause = cause, IsUnprocessed = true }.ToException();
}
