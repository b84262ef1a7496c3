using System.Net;

namespace Plait;

/// <summary>The header section of a final or informational response.</summary>
public sealed class Http2ResponseHead
{
    internal Http2ResponseHead(int status, HeaderList headers)
    {
        StatusCode = (HttpStatusCode)status;
        Headers = headers;
    }

    /// <summary>The <c>:status</c>.</summary>
    public HttpStatusCode StatusCode { get; }

    /// <summary>The other fields.</summary>
    public HeaderList Headers { get; }
}
