using Plait.Protocol;

namespace Plait.Connections;

/// <summary>The pool or public connection above a multiplexer. It is called under the connection's lock, and takes none.</summary>
internal interface IConnectionOwner
{
    /// <summary>
    /// How long the server may be silent before it must prove that it is there. Null for an owner with no other
    /// connection to turn to, whose streams are never held back.
    /// </summary>
    TimeSpan? TrustedSilence => null;

    /// <summary>Changes whenever a connection on the same path turns suspect, since what dropped one may have dropped all.</summary>
    int Doubts => 0;

    /// <summary>A call has found this connection silent.</summary>
    void OnDoubt()
    {
    }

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

    /// <summary>Returns false to refuse the push.</summary>
    bool OnPush(Exchange pushed, FieldList request, Exchange associated) => false;

    void OnEnded()
    {
    }
}
