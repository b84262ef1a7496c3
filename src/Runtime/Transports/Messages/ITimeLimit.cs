namespace Plait.Transports;

/// <summary>Tells a timeout from a cancellation, which both reach a transport as the same token.</summary>
internal interface ITimeLimit
{
    bool HasExpired { get; }
}
