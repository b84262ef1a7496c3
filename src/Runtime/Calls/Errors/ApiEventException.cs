using Plait.Calls;

namespace Plait;

/// <summary>
/// A stream reported an error, broke off inside an event, or has an item that cannot be read as its type.
/// <see cref="ApiException.Content"/> is the server's text.
/// </summary>
public sealed class ApiEventException : ApiException
{
    internal ApiEventException(ApiFailure failure, string? eventId, string? eventType)
        : base(failure)
    {
        EventId = eventId;
        EventType = eventType;
    }

    /// <summary>The event's id, or the last one before it. Null if there was none.</summary>
    public string? EventId { get; }

    /// <summary>The event's name. Null for an item of JSON Lines or of an array.</summary>
    public string? EventType { get; }
}
