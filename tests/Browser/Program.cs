using Microsoft.AspNetCore.Components.WebAssembly.Hosting;
using Plait;

var builder = WebAssemblyHostBuilder.CreateDefault(args);
var address = new Uri(builder.HostEnvironment.BaseAddress);
builder.Services.AddPlaitClient<IShop>(address);

await using var host = builder.Build();
using var http = new HttpClient { BaseAddress = address };
var lines = new List<string>();

await RunAsync("address", () => new ShopClient(address));
await RunAsync("HttpClient", () => new ShopClient(http));
await RunAsync("container", host.Services.GetRequiredService<IShop>);
await http.PostAsync("/report", new StringContent(string.Join('\n', lines)));

async Task RunAsync(string way, Func<IShop> create)
{
    try
    {
        var shop = create();
        var arrivals = new List<int>();

        // The server sends each event only once it has heard of the one before.
        await foreach (var arrival in shop.Watch().Take(3))
        {
            arrivals.Add(arrival.Id);
            await shop.Acknowledge();
        }

        using var photo = new MemoryStream(new byte[100_000]);
        var compressed = await shop.GetCompressed();
        lines.Add($"{way}: {(await shop.Echo(new Pet { Id = 7, Name = "Rex" })).Name} {await shop.Upload(photo)} {compressed.Name.Length} {string.Join(',', arrivals)}");
    }
    catch (Exception error)
    {
        lines.Add($"{way}: {error}");
    }
}

[ApiClient]
internal interface IShop
{
    [Post("/echo")]
    Task<Pet> Echo([Body] Pet pet);

    [Put("/upload")]
    Task<int> Upload([Body] Stream content);

    [Get("/compressed")]
    Task<Pet> GetCompressed();

    [Get("/events"), EventStream]
    IAsyncEnumerable<Pet> Watch(CancellationToken cancellation = default);

    [Post("/acknowledge")]
    Task Acknowledge();
}

internal sealed class Pet
{
    public required int Id { get; init; }

    public string Name { get; init; } = "";
}
