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

    /// <summary>Like <see cref="Sender"/>, but leaves redirects to its caller, as far as the transport can.</summary>
    internal virtual ISender HopSender => Sender;

    /// <summary>How many redirects a caller of <see cref="HopSender"/> should follow.</summary>
    internal virtual int MaxRedirects => 0;

    internal UpgradeOrigins UpgradeOrigins => LazyInitializer.EnsureInitialized(ref field, () => new UpgradeOrigins(Time));

    internal virtual TimeProvider Time => TimeProvider.System;

    internal abstract bool MayUseHttp11 { get; }

    /// <summary>False if a request to that origin is known to go out over HTTP/1.1.</summary>
    internal abstract bool MayUseHttp2(Origin origin);
}
