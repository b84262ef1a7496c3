using System.Net;
using Plait.Transports;

namespace Plait;

/// <summary>A response as an <see cref="Interceptor"/> sees it, before its body is read.</summary>
public sealed class ApiReply : IDisposable
{
    internal ApiReply(Response response)
    {
        Inner = response;
        StatusCode = (HttpStatusCode)response.Status;
        Headers = HeaderList.CopyOf(response.Fields);
    }

    /// <summary>The status.</summary>
    public HttpStatusCode StatusCode { get; }

    /// <summary>The headers.</summary>
    public HeaderList Headers { get; }

    internal Response Inner { get; }

    /// <summary>Gives up the reply now, and not only when the interceptor returns another.</summary>
    public void Dispose() => Inner.Dispose();
}
