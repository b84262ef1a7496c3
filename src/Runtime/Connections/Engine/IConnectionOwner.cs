using Plait.Protocol;

namespace Plait.Connections;

/// <summary>The pool or public connection above a multiplexer. It is called under the connection's lock, and takes none.</summary>
internal interface IConnectionOwner
{
    /// <summary>A stream that could not be opened before may now get another answer.</summary>
    void OnAvailabilityChanged();

    void OnSettings(Http2Settings settings)
    {
    }

    void OnGoAway(GoAway goAway)
    {
    }

    void OnExtensionFrame(in Frame frame)
    {
    }

    /// <summary>Returns the exchange for a pushed response, or null to refuse it.</summary>
    Exchange? OnPush(FieldList request, Exchange associated) => null;
}
