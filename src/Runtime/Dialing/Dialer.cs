using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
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
    public static readonly Fault Cancelled = new(Http2ErrorKind.Aborted, "Connecting was cancelled.");

    /// <summary>Gives a tunnel through a proxy, or null for an origin that is reached directly.</summary>
    public Func<Origin, CancellationToken, ValueTask<Stream?>>? OpenTunnel { get; init; }

    public bool UsesLowWaterMark { get; init; }

    /// <summary>Whether a dialled stream may carry HTTP/2: by ALPN, or in cleartext by prior knowledge (RFC 9113 §3).</summary>
    public static bool AllowsHttp2(Stream stream, Origin origin) =>
        !origin.IsSecure || ((SslStream)stream).NegotiatedApplicationProtocol == SslApplicationProtocol.Http2;

    /// <summary>Disposes the stream and throws, if its TLS is too old for HTTP/2 (RFC 9113 §9.2).</summary>
    public static async ValueTask RefuseOldTlsAsync(Stream stream, Origin origin)
    {
        if (stream is SslStream { IsAuthenticated: true, SslProtocol: < SslProtocols.Tls12 })
        {
            await stream.DisposeAsync().ConfigureAwait(false);
            throw Failure(Http2ErrorKind.Http2Unavailable, $"{origin} has a version of TLS before 1.2, which HTTP/2 does not allow.");
        }
    }

    public static Http2Exception Unresolved(Origin origin, SocketException error) =>
        Failure(Http2ErrorKind.NameResolution, $"The name {origin.Host} could not be resolved: {error.Message}", error);

    public Task<Stream> DialAsync(Origin origin, Offer offer, CancellationToken cancellation) =>
        DialAsync(origin, offer, static (stream, _) => new ValueTask<Stream>(stream), cancellation);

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
            // The resolver ignores its token, and so may a user's callback, proxy or check of certificates. None holds the dial up.
            var opening = Task.Run(() => OpenAsync(origin, offer, token), token);
            Stream stream;

            try
            {
                stream = await opening.WaitAsync(token).ConfigureAwait(false);
            }
            catch (OperationCanceledException)
            {
                TcpDialer.DisposeWhenDone(opening);
                throw;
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

    private async Task<Stream> OpenAsync(Origin origin, Offer offer, CancellationToken cancellation)
    {
        var stream = await ConnectAsync(origin, cancellation).ConfigureAwait(false);
        return origin.IsSecure ? await SecureAsync(stream, origin, offer, cancellation).ConfigureAwait(false) : stream;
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
            var connecting = connectCallback is null
                ? TcpDialer.ConnectAsync(endPoint, time, UsesLowWaterMark, cancellation)
                : connectCallback(endPoint, cancellation);

            return await connecting.ConfigureAwait(false) ?? throw new InvalidOperationException("The connect callback returned null.");
        }
        catch (SocketException error) when (error.SocketErrorCode is SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData)
        {
            throw Unresolved(origin, error);
        }
        catch (Exception error)
        {
            throw Failure(Http2ErrorKind.ConnectFailed, $"Could not connect to {origin}: {error.Message}", error);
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
