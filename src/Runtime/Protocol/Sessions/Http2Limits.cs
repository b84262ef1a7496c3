using Plait.Protocol;

namespace Plait;

/// <summary>Bounds on what a peer can make a connection do, beyond those in <see cref="Http2Settings"/>.</summary>
public sealed record Http2Limits
{
    /// <summary>CONTINUATION frames in one field block. More end the connection. The default is 1,000.</summary>
    public int MaxContinuationFrames { get; init => field = Require.AtLeast(value, 0); } = 1000;

    /// <summary>1xx responses to one request. More fail that request. The default is 16.</summary>
    public int MaxInformationalResponses { get; init => field = Require.AtLeast(value, 0); } = 16;

    /// <summary>DATA frames that carry nothing, in one unbroken burst. More end the connection. The default is 1,000.</summary>
    public int MaxEmptyFrames { get; init => field = Require.AtLeast(value, 0); } = 1000;

    /// <summary>
    /// Replies to the peer (PING and SETTINGS acknowledgements, RST_STREAM) that wait to be written. More end the
    /// connection. The default is 1,000.
    /// </summary>
    public int MaxQueuedReplies { get; init => field = Require.AtLeast(value, 1); } = 1000;

    /// <summary>Pushed streams that are promised or open, and pushes not yet read. More are refused. The default is 100.</summary>
    public int MaxPushes { get; init => field = Require.AtLeast(value, 1); } = 100;

    /// <summary>Notices not yet read. Beyond that the oldest are dropped. The default is 100.</summary>
    public int MaxQueuedNotices { get; init => field = Require.AtLeast(value, 1); } = 100;
}
