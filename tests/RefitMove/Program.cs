using System.Text.Json;
using Refit;
using Shop;
using Shop.Security;

// Prints what a server sees of an application on Refit, and what that makes of the answers. .ci/move-from-refit runs it before and after the code fix.
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");

var address = "";
var snakeCase = new RefitSettings(new SystemTextJsonContentSerializer(new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseUpper }));
builder.Services.AddRefitClient<IPets>().ConfigureHttpClient(http => http.BaseAddress = new Uri(address));
builder.Services.AddKeyedRefitClient<IPets>("loud", snakeCase).ConfigureHttpClient(http => http.BaseAddress = new Uri(address));

await using var server = builder.Build();
server.Run(AnswerAsync);
await server.StartAsync();
address = server.Urls.Single();
var provider = server.Services;

await new PetsClient(RestService.For<IPets>(address), new TokenProvider("t")).RunAsync();
await new PetsClient(provider.GetRequiredService<IPets>(), new TokenProvider("t")).RunAsync();
await provider.GetRequiredKeyedService<IPets>("loud").Add(new Pet(2, Coat.WireHaired));
await ((IPets)RestService.For(typeof(IPets), new HttpClient { BaseAddress = new Uri(address) }, settings: null)).Add(new Pet(3, Coat.Smooth));

static async Task AnswerAsync(HttpContext context)
{
    var request = context.Request;
    var target = context.Features.Get<Microsoft.AspNetCore.Http.Features.IHttpRequestFeature>()!.RawTarget;
    Console.WriteLine($"> {request.Method} {target} {request.Headers.UserAgent} {request.Headers.Authorization}");

    if (request.Path == "/v1/photos")
    {
        var form = await request.ReadFormAsync();
        Console.WriteLine($"  {form["count"]} {string.Join(' ', form.Files.Select(file => $"{file.Name}:{file.FileName}:{file.ContentType}:{file.Length}"))}");
    }
    else
    {
        Console.WriteLine($"  {request.ContentType} {await new StreamReader(request.Body).ReadToEndAsync()}");
    }

    context.Response.StatusCode = request.Path == "/v1/missing" ? 404 : 200;
    context.Response.Headers["X-Total"] = "9";
    context.Response.ContentType = "application/json";

    var answer = (request.Method, request.Path.Value) switch
    {
        ("GET", "/v1/pets") => """[{"id":1,"coat":"wireHaired"}]""",
        ("GET", _) => """{"id":4,"coat":"smooth"}""",
        _ => "",
    };

    context.Response.ContentLength = answer.Length;
    await context.Response.WriteAsync(answer);
}
