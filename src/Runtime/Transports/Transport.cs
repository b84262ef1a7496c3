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
}
