namespace Plait;

/// <summary>A response that the server sends unasked (RFC 9113 §8.4).</summary>
public sealed class Http2Push
{
    internal Http2Push(Http2Request request, Http2Stream stream, int associatedStreamId)
    {
        Request = request;
        Stream = stream;
        AssociatedStreamId = associatedStreamId;
    }

    /// <summary>The request that the server answers.</summary>
    public Http2Request Request { get; }

    /// <summary>The stream of the response. Disposing it declines the push.</summary>
    public Http2Stream Stream { get; }

    /// <summary>The stream of our own request that prompted the push.</summary>
    public int AssociatedStreamId { get; }
}
