using System.Net;

namespace Plait.Protocol;

/// <summary>What went wrong. One fault can fail many callers, and each gets an exception of its own.</summary>
internal sealed record Fault(Http2ErrorKind Kind, string Message, Http2ErrorCode? Code = null)
{
    public string? DebugText { get; init; }

    public Exception? Cause { get; init; }

    public HttpStatusCode? ProxyStatus { get; init; }

    /// <summary>The server provably did not act on the request (RFC 9113 §8.7).</summary>
    public bool IsUnprocessed { get; init; }

    /// <summary>The request merely came too late for a connection that did serve others.</summary>
    public bool IsRotation { get; init; }

    /// <summary>The request went over a stream limit that was not yet known.</summary>
    public bool IsPremature { get; init; }

    /// <summary>The server has HTTP/2, but its SETTINGS do not allow the request.</summary>
    public bool IsRuledOutBySettings { get; init; }

    public static Fault Violation(Http2ErrorCode code, string what) =>
        new(Http2ErrorKind.ProtocolViolation, $"The peer broke the HTTP/2 protocol: {what}.", code);

    public static Fault Malformed(string what) =>
        new(Http2ErrorKind.MalformedResponse, $"The peer sent a malformed message: {what}.", Http2ErrorCode.ProtocolError);

    public static Fault Limit(string what, int limit, string option) =>
        new(
            Http2ErrorKind.LimitExceeded,
            $"The peer exceeded the limit of {limit} {what}. To allow more, raise {option}.",
            Http2ErrorCode.EnhanceYourCalm);

    public static Fault InvalidRequest(string what) =>
        new(Http2ErrorKind.InvalidRequest, $"The request is invalid: {what}.");

    /// <summary>An invalid request, of which nothing has been sent.</summary>
    public static Fault UnsentRequest(string what) => InvalidRequest(what) with { IsUnprocessed = true };

    public static Fault NoExtendedConnect(string why) =>
        new(Http2ErrorKind.ExtendedConnectUnavailable, $"Extended CONNECT (RFC 8441) is not possible, as {why}.") { IsUnprocessed = true };

    public static Fault ResetByPeer(Http2ErrorCode code) => code switch
    {
        Http2ErrorCode.RefusedStream =>
            new(Http2ErrorKind.Refused, "The server refused the stream.", code) { IsUnprocessed = true },
        Http2ErrorCode.Http11Required =>
            new(Http2ErrorKind.Http2Unavailable, "The server requires HTTP/1.1.", code) { IsUnprocessed = true },
        _ => new(Http2ErrorKind.StreamReset, $"The peer reset the stream ({code}).", code),
    };

    public Http2Exception ToException() => new(this);
}
