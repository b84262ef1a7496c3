namespace Plait.Protocol;

/// <summary>RFC 9113 §5.1.</summary>
internal enum StreamState
{
    Idle,
    ReservedLocal,
    ReservedRemote,
    Open,
    HalfClosedLocal,
    HalfClosedRemote,
    Closed,
}
