using Plait;

namespace HueClient;

/// <summary>The bridge's API. Plait generates <see cref="HueBridgeClient"/> from it.</summary>
[ApiClient(JsonContext = typeof(HueJson))]
internal interface IHueBridge
{
    /// <summary>Asks for an application key, which the bridge gives for 30 seconds after its link button is pressed.</summary>
    [Post("/api")]
    Task<PairingAnswer[]> Pair([Body] PairingRequest request, CancellationToken cancellation = default);

    [Get("/clip/v2/resource")]
    Task<Reply<Resource>> GetResources(CancellationToken cancellation = default);

    [Get("/clip/v2/resource/light")]
    Task<Reply<Resource>> GetLights(CancellationToken cancellation = default);

    [Put("/clip/v2/resource/light/{id}")]
    Task<Reply<Link>> SetLight(string id, [Body] LightUpdate update, CancellationToken cancellation = default);

    [Get("/eventstream/clip/v2"), EventStream]
    IAsyncEnumerable<HueEvent[]> Watch(StreamOptions? options = null, CancellationToken cancellation = default);
}
