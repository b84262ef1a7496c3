using Plait.Protocol;

namespace Plait;

/// <summary>Something that the server says about a connection as a whole.</summary>
public abstract class Http2Notice
{
    private protected Http2Notice()
    {
    }
}

/// <summary>The server has sent SETTINGS (RFC 9113 §6.5).</summary>
public sealed class Http2SettingsChanged : Http2Notice
{
    internal Http2SettingsChanged(Http2Settings settings)
    {
        Settings = settings;
    }

    /// <summary>All of the server's settings after the change.</summary>
    public Http2Settings Settings { get; }
}

/// <summary>The server takes no more streams (RFC 9113 §6.8).</summary>
public sealed class Http2GoAway : Http2Notice
{
    internal Http2GoAway(GoAway frame)
    {
        LastStreamId = frame.LastStreamId;
        ErrorCode = frame.Code;
        DebugText = frame.DebugText;
    }

    /// <summary>The last stream that the server may have acted on.</summary>
    public int LastStreamId { get; }

    /// <summary>The reason.</summary>
    public Http2ErrorCode ErrorCode { get; }

    /// <summary>The frame's debug data, which may be empty.</summary>
    public string DebugText { get; }
}

/// <summary>The server names other places where an origin is served (RFC 7838 §4). The connection does not act on it.</summary>
public sealed class Http2AltSvc : Http2Notice
{
    internal Http2AltSvc(int streamId, string? origin, string fieldValue)
    {
        StreamId = streamId;
        Origin = origin;
        FieldValue = fieldValue;
    }

    /// <summary>The stream whose origin is meant, or 0 if <see cref="Origin"/> says.</summary>
    public int StreamId { get; }

    /// <summary>The origin that is meant, or null if <see cref="StreamId"/> says. Nothing has checked the server's claim to it.</summary>
    public string? Origin { get; }

    /// <summary>What an Alt-Svc header would hold.</summary>
    public string FieldValue { get; }
}

/// <summary>The server claims to serve these origins too (RFC 8336). The connection does not check or act on it.</summary>
public sealed class Http2OriginSet : Http2Notice
{
    internal Http2OriginSet(IReadOnlyList<string> origins)
    {
        Origins = origins;
    }

    /// <summary>The origins of one frame, which add to those of earlier ones.</summary>
    public IReadOnlyList<string> Origins { get; }
}
