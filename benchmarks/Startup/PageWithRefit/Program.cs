using System.Net;
using Benchmarks;
using Refit;

using var http = new HttpClient { BaseAddress = new Uri(args[0]) };
var settings = new RefitSettings(new SystemTextJsonContentSerializer(PageJson.Default.Options)) { Version = HttpVersion.Version20 };

(await RestService.ForGenerated<IIssues>(http, settings).List()).Check();

internal interface IIssues
{
    [Get("/page")]
    Task<Page> List();
}
