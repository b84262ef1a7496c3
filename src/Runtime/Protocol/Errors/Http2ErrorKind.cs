namespace Plait;

/// <summary>Why a request failed. Names and numbers are stable; later releases may add to them.</summary>
public enum Http2ErrorKind
{
    /// <summary>The request breaks a rule of HTTP, or its body does not match its declared length.</summary>
    InvalidRequest = 1,

    /// <summary>The host name could not be resolved.</summary>
    NameResolution = 2,

    /// <summary>No connection could be made.</summary>
    ConnectFailed = 3,

    /// <summary>Connecting, the TLS handshake and the server's first SETTINGS together took too long.</summary>
    ConnectTimeout = 4,

    /// <summary>The TLS handshake failed, for example on an untrusted certificate.</summary>
    TlsFailed = 5,

    /// <summary>The server does not speak HTTP/2, or demands HTTP/1.1 for this request.</summary>
    Http2Unavailable = 6,

    /// <summary>The server turned the request away unprocessed, by REFUSED_STREAM or GOAWAY.</summary>
    Refused = 7,

    /// <summary>The server reset the stream.</summary>
    StreamReset = 8,

    /// <summary>The server has answered in full and wants no more of the request's body.</summary>
    UploadDeclined = 9,

    /// <summary>The connection ended or broke before the response was complete.</summary>
    ConnectionLost = 10,

    /// <summary>This side closed the connection or reset the stream.</summary>
    Aborted = 11,

    /// <summary>A keep-alive PING went unanswered.</summary>
    KeepAliveTimeout = 12,

    /// <summary>The server broke the rules of framing, flow control or HPACK.</summary>
    ProtocolViolation = 13,

    /// <summary>The response is not a well-formed HTTP message (RFC 9113 §8.1.1).</summary>
    MalformedResponse = 14,

    /// <summary>The server exceeded a configured limit.</summary>
    LimitExceeded = 15,

    /// <summary>A compressed body is corrupt or cut short.</summary>
    ContentDecoding = 16,

    /// <summary>The server takes no extended CONNECT (RFC 8441), or does not speak HTTP/2 at all.</summary>
    ExtendedConnectUnavailable = 17,

    /// <summary>The proxy's address is not a valid http, https or SOCKS URL, or it does not speak what that says.</summary>
    InvalidProxy = 18,

    /// <summary>The proxy wants credentials, or other ones.</summary>
    ProxyAuthenticationRequired = 19,

    /// <summary>The proxy would not open a tunnel to the origin.</summary>
    ProxyRefused = 20,
}
