using System.Globalization;

namespace Plait.Testing;

/// <summary>
/// A handler made of routes such as <c>"GET /pets/7"</c>. A route without a query matches any query, and the first that
/// matches wins. A request that matches none is a failure.
/// </summary>
public sealed class TestRoutes
{
    private readonly List<(string Route, Func<TestExchange, Task> Handler)> _routes = [];

    /// <summary>Adds a route with a handler of its own.</summary>
    public TestRoutes On(string route, Func<TestExchange, Task> handler)
    {
        if (route.Split(' ') is not [{ Length: > 0 }, { Length: > 0 }])
        {
            throw new ArgumentException($"A route is a method and a target, such as \"GET /pets/7\", but this is \"{route}\".", nameof(route));
        }

        _routes.Add((route, handler));
        return this;
    }

    /// <summary>Adds a route that reads the request, and answers as <see cref="TestExchange.RespondAsync"/> does.</summary>
    public TestRoutes Answer(string route, object? body, int status = 200) => On(route, async exchange =>
    {
        await exchange.ReadToEndAsync().ConfigureAwait(false);
        await exchange.RespondAsync(status, body).ConfigureAwait(false);
    });

    /// <summary>
    /// Adds a route that sends events with the ids 1, 2 and so on. A client that reconnects gets those after its
    /// Last-Event-ID, and 204 once there are none.
    /// </summary>
    public TestRoutes Events(string route, params object?[] events) => On(route, async exchange =>
    {
        var request = await exchange.ReadToEndAsync().ConfigureAwait(false);
        var seen = int.TryParse(request.Headers["last-event-id"], NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id : 0;

        if (seen >= events.Length)
        {
            await exchange.RespondAsync(204).ConfigureAwait(false);
        }

        for (var index = seen; index < events.Length; index++)
        {
            await exchange.SendEventAsync(events[index], id: $"{index + 1}", retry: TimeSpan.Zero).ConfigureAwait(false);
        }
    });

    /// <summary>Answers a request by its route. Pass this to the server.</summary>
    public Task HandleAsync(TestExchange exchange)
    {
        var request = $"{exchange.Request}";
        var (_, handler) = _routes.Find(entry => entry.Route == request || entry.Route == request.Split('?')[0]);

        return handler is not null
            ? handler(exchange)
            : throw new InvalidOperationException($"No route matches it. The routes are: {string.Join(", ", _routes.Select(entry => entry.Route))}.");
    }
}
