using Plait;

namespace HueClient;

/// <summary>The bridge's API. Plait generates <see cref="HueBridgeClient"/> from it.</summary>
[ApiClient(JsonContext = typeof(HueJson))]
[ErrorResponse<Reply<Link>>]
internal interface IHueBridge
{
    /// <summary>Needs no key.</summary>
    [Get("/api/config")]
    Task<BridgeConfig> GetConfig(CancellationToken cancellation = default);

    /// <summary>Asks for an application key, which the bridge gives for 30 seconds after its link button is pressed.</summary>
    [Post("/api")]
    Task<PairingAnswer[]> Pair([Body] PairingRequest request, CancellationToken cancellation = default);

    [Get("/clip/v2/resource")]
    Task<Reply<Resource>> GetResources(CancellationToken cancellation = default);

    [Put("/clip/v2/resource/light/{id}")]
    Task<Reply<Link>> SetLight(string id, [Body] LightCommand command, CancellationToken cancellation = default);

    [Put("/clip/v2/resource/grouped_light/{id}")]
    Task<Reply<Link>> SetGroup(string id, [Body] LightCommand command, CancellationToken cancellation = default);

    [Put("/clip/v2/resource/scene/{id}")]
    Task<Reply<Link>> SetScene(string id, [Body] SceneCommand command, CancellationToken cancellation = default);

    [Put("/clip/v2/resource/smart_scene/{id}")]
    Task<Reply<Link>> SetSmartScene(string id, [Body] SceneCommand command, CancellationToken cancellation = default);

    [Get("/eventstream/clip/v2"), EventStream]
    IAsyncEnumerable<HueEvent[]> Watch(StreamOptions? options = null, CancellationToken cancellation = default);
}
