using System.Net;
using System.Net.Security;
using Plait.Protocol;

namespace Plait;

/// <summary>How an <see cref="Http2Transport"/> keeps its connections and treats responses.</summary>
public sealed class Http2Options : Http2ConnectionOptions
{
    /// <summary>
    /// Never use HTTP/1.1: <c>http</c> origins get HTTP/2 with prior knowledge, and an <c>https</c> origin without
    /// HTTP/2 is an error. By default <c>http</c> gets HTTP/1.1, and ALPN decides for <c>https</c>.
    /// </summary>
    public bool Http2Only { get; init; }

    /// <summary>
    /// The HTTP, HTTPS, HTTP/2 or SOCKS proxy to go through, or null for none. The default is the system's, which follows
    /// HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY.
    /// </summary>
    public IWebProxy? Proxy { get; init; } = HttpClient.DefaultProxy;

    /// <summary>Trust and client certificates for an <c>https</c> proxy. <see cref="Http2ConnectionOptions.Tls"/> is only for origins.</summary>
    public SslClientAuthenticationOptions ProxyTls { get; init => field = value ?? new(); } = new();

    /// <summary>
    /// The HTTP/2 connections to one origin that take new calls. When all are full, calls wait in line. The default is 16.
    /// </summary>
    public int MaxConnectionsPerOrigin { get; init => field = Require.AtLeast(value, 1); } = 16;

    /// <summary>The calls at once on one connection, if the server allows that many. The default is 1,000.</summary>
    public int MaxStreamsPerConnection { get; init => field = Require.AtLeast(value, 1); } = 1000;

    /// <summary>How long a connection with no calls stays open. The default is one minute.</summary>
    public TimeSpan IdleTimeout { get; init => field = Require.PositiveOrInfinite(value); } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// How long the server may be silent before it must answer a PING to get the next call. A shorter
    /// <see cref="Http2ConnectionOptions.KeepAliveInterval"/> takes its place. The default is 30 s.
    /// </summary>
    public TimeSpan TrustedSilence { get; init => field = Require.PositiveOrInfinite(value); } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// How long a connection takes new calls, so that a change in DNS is noticed. Calls under way are left to finish.
    /// The default is 15 minutes.
    /// </summary>
    public TimeSpan ConnectionLifetime { get; init => field = Require.PositiveOrInfinite(value); } = TimeSpan.FromMinutes(15);

    /// <summary>
    /// How often a call that the server provably did not process is sent again. Missing a connection that did serve
    /// other calls counts a hundredth. The default is 10.
    /// </summary>
    public int MaxResends { get; init => field = Require.AtLeast(value, 0); } = 10;

    /// <summary>How long a body with <c>Expect: 100-continue</c> waits for the server's word. The default is 1 s.</summary>
    public TimeSpan ExpectContinueTimeout { get; init => field = Require.PositiveOrInfinite(value); } = TimeSpan.FromSeconds(1);

    /// <summary>The redirects that one call follows. After that, the 3xx response is its result. The default is 50.</summary>
    public int MaxRedirects { get; init => field = Require.AtLeast(value, 0); } = 50;

    /// <summary>Where cookies are kept. By default none are.</summary>
    public CookieContainer? Cookies { get; init; }

    /// <summary>The content codings that are offered and decoded. The default is <see cref="ContentDecoder.Defaults"/>.</summary>
    public IReadOnlyList<ContentDecoder> ContentDecoders { get; init => field = [.. Require.NotNull(value)]; } = ContentDecoder.Defaults;

    /// <summary>
    /// The size to which a compressed body may grow when an HttpClient on <see cref="Http2Handler"/> buffers it. The
    /// default is 64 MiB. Generated clients have a limit of their own.
    /// </summary>
    public int MaxDecodedBufferSize { get; init => field = Require.AtLeast(value, 0); } = 64 * 1024 * 1024;
}
