using Plait;

namespace Benchmarks;

[ApiClient(JsonContext = typeof(PetJson))]
public interface IPlaitPets
{
    [Get("/pets/{id}")]
    Task<Pet> Get(int id, [Header("x-tenant")] string tenant);

    [Post("/pets")]
    Task<Pet> Add([Body] Pet pet);
}
