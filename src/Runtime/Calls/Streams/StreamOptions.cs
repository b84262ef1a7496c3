using Plait.Protocol;

namespace Plait;

/// <summary>
/// How a stream is read. Give it to a method that has a parameter of this type, or to a whole client in
/// <see cref="ApiOptions.Streams"/>. The callbacks run inside the <c>await foreach</c>, between items, and an exception in
/// one ends the loop.
/// </summary>
public sealed record StreamOptions
{
    /// <summary>The id of the last event that the caller has, so that the server resumes after it.</summary>
    public string? LastEventId { get; init; }

    /// <summary>
    /// How long the server may send nothing, not even a comment, while an item is awaited. After that the connection
    /// counts as broken. There is no limit by default.
    /// </summary>
    public TimeSpan IdleTimeout { get; init => field = Require.PositiveOrInfinite(value); } = Timeout.InfiniteTimeSpan;

    /// <summary>The pause before a reconnect, until the server sets another with <c>retry</c>. The default is 1 s.</summary>
    public TimeSpan ReconnectDelay { get; init => field = Require.NotNegative(value); } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// The length to which the pause grows while reconnects fail. The server's <c>retry</c> and Retry-After may be
    /// longer. The default is 30 s.
    /// </summary>
    public TimeSpan MaxReconnectDelay { get; init => field = Require.NotNegative(value); } = TimeSpan.FromSeconds(30);

    /// <summary>How many reconnects in a row may fail before the last failure is thrown. There is no limit by default.</summary>
    public int MaxFailedReconnects { get; init => field = Require.AtLeast(value, 1); } = int.MaxValue;

    /// <summary>
    /// Awaited each time the server has accepted the request, before any item of that connection. What happens from
    /// then on will be seen, so this is the place to fetch state or to make a change.
    /// </summary>
    public Func<StreamOpened, CancellationToken, Task>? OnOpened { get; init; }

    /// <summary>Called before each pause that leads to a reconnect.</summary>
    public Action<StreamDropped>? OnDropped { get; init; }

    /// <summary>
    /// If set, an item that cannot be decoded is given to this and skipped. An error that the server reports, and a last
    /// item that is cut, are thrown all the same.
    /// </summary>
    public Action<ApiEventException>? OnUndecodable { get; init; }

    /// <summary>Called with the trailers, which may be none, after the last item of a response that ended normally.</summary>
    public Action<HeaderList>? OnEnded { get; init; }
}
