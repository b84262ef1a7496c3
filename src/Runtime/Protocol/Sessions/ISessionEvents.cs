namespace Plait.Protocol;

/// <summary>What happens on a connection as a whole. Lists and spans are valid only during the call.</summary>
internal interface ISessionEvents
{
    /// <summary>
    /// The peer wants a new stream: a request to a server, or to a client a push that goes with
    /// <paramref name="associated"/>. Returns null to refuse it.
    /// </summary>
    SessionStream? OnStreamOffered(int id, FieldList request, SessionStream? associated);

    void OnSettings(Http2Settings settings);

    void OnSettingsAcknowledged();

    void OnPingAcknowledged(ulong opaqueData);

    void OnGoAway(GoAway goAway);

    /// <summary>A frame of a type that RFC 9113 does not define.</summary>
    void OnExtensionFrame(in Frame frame);
}
