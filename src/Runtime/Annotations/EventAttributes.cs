namespace Plait;

/// <summary>Asks for server-sent events. A GET reconnects and resumes when its stream ends or breaks.</summary>
/// <param name="events">The names of the events to deliver. With none, and no <see cref="EventAttribute{TEvent}"/>, all are.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class EventStreamAttribute(params string[] events) : Attribute
{
    /// <summary>The names of the events to deliver.</summary>
    public IReadOnlyList<string> Events { get; } = events;

    /// <summary>The data of the event that ends the stream, such as <c>[DONE]</c>. Ending without it is then an error.</summary>
    public string? EndMarker { get; set; }

    /// <summary>Whether the stream may also end without its <see cref="EndMarker"/>.</summary>
    public bool IsEndMarkerOptional { get; set; }

    /// <summary>Whether the request is sent again to resume the stream. Unless set, a GET is and other methods are not.</summary>
    public bool Reconnect { get; set; }
}

/// <summary>Reads the events of one name as a subtype of the stream's items. Events that nothing names are skipped.</summary>
/// <typeparam name="TEvent">The type of the event's data.</typeparam>
/// <param name="name">The event's name. An event that gives none is called <c>message</c>.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class EventAttribute<TEvent>(string name) : Attribute
{
    /// <summary>The event's name.</summary>
    public string Name { get; } = name;
}

/// <summary>
/// Makes the events of one name fail the stream with an <see cref="ApiException{TError}"/>. On an interface, it holds for
/// each method that returns a stream.
/// </summary>
/// <typeparam name="TError">The type of the event's data.</typeparam>
/// <param name="name">
/// The event's name. The default also gives the type of the errors that a stream reports in other ways, such as an item
/// with an <c>error</c> member.
/// </param>
[AttributeUsage(AttributeTargets.Interface | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class ErrorEventAttribute<TError>(string name = "error") : Attribute
{
    /// <summary>The event's name.</summary>
    public string Name { get; } = name;
}
