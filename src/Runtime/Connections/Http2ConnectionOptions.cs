using System.Net;
using System.Net.Security;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait;

/// <summary>How one connection is made and run. <see cref="Http2Options"/> adds what a pool of them needs.</summary>
public class Http2ConnectionOptions
{
    /// <summary>
    /// Trust, client certificates and TLS versions. ALPN is always set by the connection, and the target host is the
    /// origin's unless one is given here.
    /// </summary>
    public SslClientAuthenticationOptions Tls { get; init => field = value ?? new(); } = new();

    /// <summary>Opens the byte stream to a host in place of TCP, for example a Unix socket. TLS runs on top of it.</summary>
    public Func<DnsEndPoint, CancellationToken, ValueTask<Stream>>? ConnectCallback { get; init; }

    /// <summary>
    /// Whether a socket on Linux is read with a raised low-water mark (SO_RCVLOWAT), which saves CPU and can delay a
    /// download's bytes by about 10 ms. The default is true.
    /// </summary>
    public bool UseLowWaterMark { get; init; } = true;

    /// <summary>The time for connecting, the TLS handshake and the server's first SETTINGS together. The default is 30 s.</summary>
    public TimeSpan ConnectTimeout { get; init => field = Require.PositiveOrInfinite(value); } = TimeSpan.FromSeconds(30);

    /// <summary>The settings that are sent to the server.</summary>
    public Http2Settings Settings { get; init => field = Require.NotNull(value); } = new();

    /// <summary>Bounds on what the server can make the connection do.</summary>
    public Http2Limits Limits { get; init => field = Require.NotNull(value); } = new();

    /// <summary>
    /// Holds an HTTP/2 server to the letter of RFC 9113. By default, blanks around a value are trimmed, and fields of
    /// HTTP/1.1, a repeated content-length and content where there can be none are dropped.
    /// </summary>
    public bool StrictResponses { get; init; }

    /// <summary>
    /// The size to which a stream's window can grow while its reader keeps up with a fast link. It bounds the unread
    /// bytes held for one stream. The default is 16 MiB.
    /// </summary>
    public int MaxStreamWindow { get; init => field = Require.Between(value, 0, 1 << 30); } = 16 * 1024 * 1024;

    /// <summary>
    /// How long the server may be silent, while streams are open, before it is sent a PING. Off by default, since
    /// some load balancers close connections that ping often.
    /// </summary>
    public TimeSpan KeepAliveInterval { get; init => field = Require.PositiveOrInfinite(value); } = Timeout.InfiniteTimeSpan;

    /// <summary>
    /// How long the server may stay silent after a PING. The connection then fails if <see cref="KeepAliveInterval"/> is
    /// set, and otherwise only finishes the calls that it has. The default is 20 s.
    /// </summary>
    public TimeSpan KeepAliveTimeout { get; init => field = Require.PositiveOrInfinite(value); } = TimeSpan.FromSeconds(20);

    /// <summary>
    /// Pads DATA and HEADERS frames to a multiple of this many bytes, at most 256, to blur their lengths
    /// (RFC 9113 §10.7). The default of 0 pads nothing.
    /// </summary>
    public int PaddingBlockSize { get; init => field = Require.Between(value, 0, 256); }

    /// <summary>
    /// Fields whose values stay out of every HPACK table (RFC 7541 §7.1.3), in addition to Authorization,
    /// Proxy-Authorization and Cookie.
    /// </summary>
    public IReadOnlyCollection<string> NeverIndexedFields { get; init => field = [.. Require.NotNull(value)]; } = [];

    /// <summary>
    /// Gets a line for each frame and field, in order, on the thread pool. Content, queries and the values of all but
    /// a few harmless fields are left out.
    /// </summary>
    public Action<string>? FrameLog { get; init; }

    /// <summary>The clock behind every timeout.</summary>
    public TimeProvider TimeProvider { get; init => field = Require.NotNull(value); } = TimeProvider.System;

    /// <summary>The clock behind the short waits that no option sets, which a user's fake clock must not stall.</summary>
    internal TimeProvider SystemTime { get; init; } = TimeProvider.System;

    /// <summary>Lets a test start near the end of the identifiers.</summary>
    internal int FirstStreamId { get; init; } = 1;

    internal Dialer CreateDialer(Func<Origin, CancellationToken, ValueTask<Stream?>>? openTunnel = null) =>
        new(Tls, ConnectCallback, ConnectTimeout, TimeProvider) { OpenTunnel = openTunnel, UsesLowWaterMark = UseLowWaterMark };
}
