using Plait.Protocol;

namespace Plait;

/// <summary>A request failed below the level of HTTP status codes.</summary>
public sealed class Http2Exception : HttpRequestException
{
    /// <summary>Creates a failure for a fake.</summary>
    /// <param name="kind">Why the request failed.</param>
    /// <param name="message">The message.</param>
    /// <param name="isSafeToResend">Whether the server provably did not act on the request.</param>
    /// <param name="errorCode">The code of the frame that goes with the failure.</param>
    public Http2Exception(Http2ErrorKind kind, string message, bool isSafeToResend = false, Http2ErrorCode? errorCode = null)
        : this(new Fault(kind, message, errorCode) { IsUnprocessed = isSafeToResend })
    {
    }

    internal Http2Exception(Fault fault)
        : base(Categorize(fault.Kind), fault.Message, fault.Cause, fault.ProxyStatus)
    {
        Fault = fault;
    }

    /// <summary>Why the request failed.</summary>
    public Http2ErrorKind Kind => Fault.Kind;

    /// <summary>The code of the RST_STREAM or GOAWAY frame, sent or received, that goes with the failure.</summary>
    public Http2ErrorCode? ErrorCode => Fault.Code;

    /// <summary>The debug data of the peer's GOAWAY frame. It may be sensitive, so the message leaves it out.</summary>
    public string? DebugText => Fault.DebugText;

    /// <summary>
    /// Whether sending the request again cannot double anything: the server provably did not act on it, or it only reads
    /// and its dial failed.
    /// </summary>
    public bool IsSafeToResend => Fault.IsUnprocessed;

    internal Fault Fault { get; }

    private static HttpRequestError Categorize(Http2ErrorKind kind) => kind switch
    {
        Http2ErrorKind.NameResolution => HttpRequestError.NameResolutionError,
        Http2ErrorKind.ConnectFailed or Http2ErrorKind.ConnectTimeout => HttpRequestError.ConnectionError,
        Http2ErrorKind.TlsFailed => HttpRequestError.SecureConnectionError,
        Http2ErrorKind.Http2Unavailable => HttpRequestError.VersionNegotiationError,
        Http2ErrorKind.ConnectionLost or Http2ErrorKind.KeepAliveTimeout => HttpRequestError.ResponseEnded,
        Http2ErrorKind.MalformedResponse or Http2ErrorKind.ContentDecoding => HttpRequestError.InvalidResponse,
        Http2ErrorKind.LimitExceeded => HttpRequestError.ConfigurationLimitExceeded,
        Http2ErrorKind.ExtendedConnectUnavailable => HttpRequestError.ExtendedConnectNotSupported,
        Http2ErrorKind.ProxyAuthenticationRequired or Http2ErrorKind.ProxyRefused => HttpRequestError.ProxyTunnelError,
        Http2ErrorKind.InvalidProxy or Http2ErrorKind.InvalidRequest or Http2ErrorKind.Aborted => HttpRequestError.Unknown,
        _ => HttpRequestError.HttpProtocolError,
    };
}
