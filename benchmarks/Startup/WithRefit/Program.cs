using System.Net;
using Benchmarks;
using Refit;

#if DECODES
// What Plait does by default.
System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
using var http = new HttpClient(new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All });
#else
using var http = new HttpClient();
#endif

http.BaseAddress = new Uri(args[0]);
var settings = new RefitSettings(new SystemTextJsonContentSerializer(PetJson.Default.Options)) { Version = HttpVersion.Version20 };

(await RestService.ForGenerated<IPets>(http, settings).Get(7)).Check();

internal interface IPets
{
    [Get("/pets/{id}")]
    Task<Pet> Get(int id);
}
