using Plait;

namespace Benchmarks;

[ApiClient(JsonContext = typeof(TickJson))]
public interface IPlaitTicks
{
    [Get("/events"), EventStream(Reconnect = false)]
    IAsyncEnumerable<Tick> Watch();
}
