using Refit;

namespace Benchmarks;

public interface IRefitPets
{
    [Get("/pets/{id}")]
    Task<Pet> Get(int id, [Header("x-tenant")] string tenant);

    [Post("/pets")]
    Task<Pet> Add([Body] Pet pet);

    [Get("/page")]
    Task<Page> GetPage();

    [Post("/page")]
    Task<string> PostPage([Body] Page page);
}
