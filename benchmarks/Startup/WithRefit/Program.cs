using System.Net;
using Benchmarks;
using Refit;

using var http = new HttpClient { BaseAddress = new Uri(args[0]) };
var settings = new RefitSettings(new SystemTextJsonContentSerializer(PetJson.Default.Options)) { Version = HttpVersion.Version20 };

(await RestService.ForGenerated<IPets>(http, settings).Get(7)).Check();

internal interface IPets
{
    [Get("/pets/{id}")]
    Task<Pet> Get(int id);
}
