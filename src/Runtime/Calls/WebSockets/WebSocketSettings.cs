using System.Text;
using Plait.Protocol;

namespace Plait;

/// <summary>
/// How a WebSocket is opened and kept. Give it to a method that has a parameter of this type, or to a whole client in
/// <see cref="ApiOptions.WebSockets"/>.
/// </summary>
public sealed record WebSocketSettings
{
    /// <summary>The subprotocols to offer, the most wanted first, in place of those of the attribute.</summary>
    public IReadOnlyList<string> Subprotocols
    {
        get;
        init => field = value.All(name => FieldRules.IsToken(Encoding.UTF8.GetBytes(name)))
            ? [.. value]
            : throw new ArgumentException("The name of a subprotocol must be a token.", nameof(Subprotocols));
    } = [];

    /// <summary>
    /// 2.0 for extended CONNECT alone, or 1.1 for the upgrade alone. By default the first is tried where it can be, and
    /// the second if the server does not take that.
    /// </summary>
    public Version? HttpVersion
    {
        get;
        init => field = value is null or { Major: 1, Minor: 1 } or { Major: 2, Minor: 0 }
            ? value
            : throw new ArgumentOutOfRangeException(nameof(HttpVersion), value, "A WebSocket is opened over HTTP/1.1 or HTTP/2.");
    }

    /// <summary>How often a keep-alive frame is sent. The default is 30 s.</summary>
    public TimeSpan KeepAliveInterval { get; init => field = Require.PositiveOrInfinite(value); } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// If set, keep-alive frames are pings, and the socket fails when a pong takes longer than this. Pongs are seen only
    /// while a message is being awaited. By default no answer is asked for.
    /// </summary>
    public TimeSpan KeepAliveTimeout { get; init => field = Require.PositiveOrInfinite(value); } = Timeout.InfiniteTimeSpan;

    /// <summary>The largest message that is received. A larger one closes the socket with status 1009. The default is 16 MiB.</summary>
    public int MaxMessageSize { get; init => field = Require.Between(value, 0, 1 << 30); } = 16 * 1024 * 1024;
}
