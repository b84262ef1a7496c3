using Plait;

namespace Benchmarks;

[ApiClient]
public interface IPlaitPets
{
    [Get("/pets/{id}")]
    Task<Pet> Get(int id, [Header("x-tenant")] string tenant);

    [Post("/pets")]
    Task<Pet> Add([Body] Pet pet);

    [Get("/page")]
    Task<Page> GetPage();

    [Post("/page")]
    Task<string> PostPage([Body] Page page);

    [Get("/blob")]
    Task<Stream> Download();

    [Get("/events")]
    Task<Stream> DownloadEvents();

    [Put("/blob")]
    Task<string> Upload([Body] Stream content);

    [Get("/events"), EventStream(Reconnect = false)]
    IAsyncEnumerable<Pet> Watch(CancellationToken cancellation = default);
}
