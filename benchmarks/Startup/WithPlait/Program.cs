using Benchmarks;
using Plait;

(await new PetsClient(new Uri(args[0])).Get(7)).Check();

[ApiClient]
internal interface IPets
{
    [Get("/pets/{id}")]
    Task<Pet> Get(int id);
}
