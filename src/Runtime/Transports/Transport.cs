using Plait.Dialing;
using Plait.Transports;

namespace Plait;

/// <summary>Carries the calls of generated clients. One transport can serve any number of clients and threads.</summary>
/// <seealso cref="Http2Transport"/>
/// <seealso cref="HttpClientTransport"/>
public abstract class Transport
{
    private protected Transport()
    {
    }

    internal abstract ISender Sender { get; }

    internal abstract bool MayUseHttp11 { get; }

    /// <summary>False if a request to that origin is known to go out over HTTP/1.1.</summary>
    internal abstract bool MayUseHttp2(Origin origin);
}
