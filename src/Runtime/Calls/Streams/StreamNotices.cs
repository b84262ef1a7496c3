namespace Plait;

/// <summary>The server has accepted a stream's request.</summary>
public sealed class StreamOpened
{
    /// <summary>Creates the notice, as a fake does for <see cref="StreamOptions.OnOpened"/>.</summary>
    public StreamOpened(bool isReconnect, string? lastEventId, HeaderList headers)
    {
        IsReconnect = isReconnect;
        LastEventId = lastEventId;
        Headers = headers;
    }

    /// <summary>Whether the stream was open before, so that events may have been missed.</summary>
    public bool IsReconnect { get; }

    /// <summary>The id after which the server was asked to resume, if any.</summary>
    public string? LastEventId { get; }

    /// <summary>The response's headers.</summary>
    public HeaderList Headers { get; }
}

/// <summary>A stream has ended or broken, or a reconnect has failed. Another reconnect follows.</summary>
public sealed class StreamDropped
{
    /// <summary>Creates the notice, as a fake does for <see cref="StreamOptions.OnDropped"/>.</summary>
    public StreamDropped(Exception? error, int failedReconnects, TimeSpan delay)
    {
        Error = error;
        FailedReconnects = failedReconnects;
        Delay = delay;
    }

    /// <summary>What went wrong, or null if the server ended the response normally.</summary>
    public Exception? Error { get; }

    /// <summary>How many reconnects have failed since the stream was last open.</summary>
    public int FailedReconnects { get; }

    /// <summary>The pause before the next one.</summary>
    public TimeSpan Delay { get; }
}
