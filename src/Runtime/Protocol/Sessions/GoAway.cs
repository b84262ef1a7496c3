namespace Plait.Protocol;

/// <summary>What a peer's GOAWAY frame said (RFC 9113 §6.8).</summary>
internal sealed record GoAway(int LastStreamId, Http2ErrorCode Code, string DebugText)
{
    /// <summary>The fault of a request that the peer will not look at.</summary>
    public Fault Refusal => new(Kind, $"The server is closing the connection ({Code}) and did not take the request.", Code)
    {
        DebugText = DebugText,
        IsUnprocessed = true,
        IsRotation = LastStreamId > 0,
    };

    private Http2ErrorKind Kind => Code == Http2ErrorCode.Http11Required ? Http2ErrorKind.Http2Unavailable : Http2ErrorKind.Refused;
}
