using System.Net;
using Plait.Calls;

namespace Plait;

/// <summary>
/// A stream reported an error, broke off inside an event, or has an item that cannot be read as its type.
/// <see cref="ApiException.Content"/> is the server's text.
/// </summary>
public sealed class ApiEventException : ApiException
{
    /// <summary>Creates an error for a fake.</summary>
    /// <param name="content">The server's text.</param>
    public ApiEventException(string content)
        : base(HttpStatusCode.OK, content, "The server reported an error in its stream.", innerException: null)
    {
    }

    internal ApiEventException(ApiFailure failure, string? eventId, string? eventType)
        : base(failure)
    {
        EventId = eventId;
        EventType = eventType;
    }

    /// <summary>The event's id, or the last one before it. Null if there was none.</summary>
    public string? EventId { get; init; }

    /// <summary>The event's name. Null for an item of JSON Lines or of an array.</summary>
    public string? EventType { get; init; }
}
