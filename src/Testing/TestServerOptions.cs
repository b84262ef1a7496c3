using Plait.Protocol;

namespace Plait.Testing;

/// <summary>How an <see cref="Http2TestServer"/> is set up.</summary>
public sealed record TestServerOptions
{
    /// <summary>Whether it speaks TLS, with a certificate that it makes up. Otherwise clients need prior knowledge of HTTP/2.</summary>
    public bool UseTls { get; init; }

    /// <summary>What it announces, apart from <see cref="AllowsExtendedConnect"/>. By default it takes 100 streams at once.</summary>
    public Http2Settings Settings { get; init; } = new();

    /// <summary>Whether it takes WebSockets and other extended CONNECTs (RFC 8441), as it does by default.</summary>
    public bool AllowsExtendedConnect { get; init; } = true;

    /// <summary>What it puts up with from a client.</summary>
    public Http2Limits Limits { get; init; } = new();

    /// <summary>How many requests, and how many failures, are remembered. Older requests and later failures are dropped. The default is 10,000.</summary>
    public int MaxRecordedRequests { get; init => field = Require.AtLeast(value, 1); } = 10_000;

    /// <summary>How much of each body <see cref="TestRequest.Body"/> keeps. The default is 1 MiB.</summary>
    public int MaxRecordedBodySize { get; init => field = Require.AtLeast(value, 0); } = 1024 * 1024;
}
