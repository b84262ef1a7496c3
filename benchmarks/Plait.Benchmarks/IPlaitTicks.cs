using Plait;

namespace Benchmarks;

[ApiClient]
public interface IPlaitTicks
{
    [Get("/events"), EventStream(Reconnect = false)]
    IAsyncEnumerable<Tick> Watch();
}
