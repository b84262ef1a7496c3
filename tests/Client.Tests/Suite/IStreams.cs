using System.Net.ServerSentEvents;

namespace Plait.Tests;

public abstract record Change;

public sealed record Added(int Id) : Change;

public sealed record Renamed(string Name) : Change;

[ApiClient]
public interface IStreams
{
    [Get] IAsyncEnumerable<T> Any<T>(StreamOptions? options = null, CancellationToken cancellation = default);

    [Get, EventStream] IAsyncEnumerable<SseItem<T>> Events<T>(StreamOptions? options = null, CancellationToken cancellation = default);

    [Get, EventStream] IAsyncEnumerable<string> Texts(StreamOptions? options = null, CancellationToken cancellation = default);

    [Get, EventStream("a", "message", Reconnect = false)] IAsyncEnumerable<string> Filtered(CancellationToken cancellation = default);

    [Get, EventStream(Reconnect = false), Event<Added>("added"), Event<Renamed>("renamed")] IAsyncEnumerable<Change> Mapped(CancellationToken cancellation = default);

    [Post, EventStream(EndMarker = "[DONE]")] IAsyncEnumerable<int> Chat([Body] string prompt, CancellationToken cancellation = default);

    [Get, EventStream(EndMarker = "[DONE]")] IAsyncEnumerable<int> Job(CancellationToken cancellation = default);

    [Post, EventStream] IAsyncEnumerable<string> Posted([Body] string text, CancellationToken cancellation = default);

    [Post, EventStream(Reconnect = true)] IAsyncEnumerable<string> PostedAgain([Body] string text, CancellationToken cancellation = default);

    [Post] IAsyncEnumerable<Pet> Duplex([Body] IAsyncEnumerable<Pet> pets, CancellationToken cancellation = default);

    [Post] Task Upload(IAsyncEnumerable<Pet> pets);

    [Get("/plain")] Task Plain();
}
