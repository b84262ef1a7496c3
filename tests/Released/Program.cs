using System.Net.ServerSentEvents;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Plait;
using Plait.Testing;

// A program for the last release, with each kind of call that its generator writes. .ci/compatibility runs it.
Console.WriteLine(typeof(ApiOptions).Assembly.GetName().Version);

await using var server = Http2TestServer.InMemory(AnswerAsync);
var options = new ApiOptions { Transport = server.Transport, TokenProvider = new(_ => Task.FromResult("token")) };
var shop = new ShopClient(server.Address, options);
var filter = new Filter(Coat.WireHaired, new DateOnly(2026, 1, 2), new Paging(20));

Console.WriteLine(await shop.Find(7, "a/b c", [1, 2], filter, new() { ["k"] = "v" }, "north"));
Console.WriteLine(await shop.Follow("/pets?page=2", "own"));
Console.WriteLine((await shop.Add(new Pet(8, "Tom"))).Content);
Console.WriteLine(await shop.Submit(filter));
Console.WriteLine(await new NotesClient(server.Address, options).Add(new Pet(9, "Kit")));

await shop.Upload(new FilePart("abc"u8.ToArray(), "a.txt"), 3, new Pet(1, "a"), () => "digest");
await shop.Import(AsyncEnumerable.Repeat(new Pet(2, "b"), 2));

using (var body = new StreamReader(await shop.Download()))
{
    Console.WriteLine(await body.ReadToEndAsync());
}

await foreach (var item in shop.Watch(CancellationToken.None))
{
    Console.WriteLine($"{item.EventType} {item.Data}");
}

await using (var channel = await shop.Chat())
{
    await channel.SendAsync(new Pet(3, "c"));
    Console.WriteLine(await channel.ReadAllAsync().FirstAsync());
}

try
{
    await shop.Refused();
}
catch (ApiException<Pet> refusal)
{
    Console.WriteLine($"{refusal.StatusCode} {refusal.Error}");
}

static async Task AnswerAsync(TestExchange exchange)
{
    if (exchange.Request.Protocol is not null)
    {
        using var socket = exchange.AcceptWebSocket();
        var message = new byte[100];
        var received = await socket.ReceiveAsync(message, exchange.Aborted);
        await socket.SendAsync(message[..received.Count], received.MessageType, endOfMessage: true, exchange.Aborted);
        await socket.CloseAsync(System.Net.WebSockets.WebSocketCloseStatus.NormalClosure, null, exchange.Aborted);
        return;
    }

    var request = await exchange.ReadToEndAsync();
    var fields = string.Join("; ", request.Headers.Concat(request.Trailers).Select(field => $"{field.Name}: {field.Value}").Order(StringComparer.Ordinal));
    Console.WriteLine(Regex.Replace($"> {request.Method} {request.Target} {fields} {request.Text}", "plait-[0-9a-f]{32}", "boundary"));

    if (request.Target == "/v1/events")
    {
        await exchange.SendEventAsync(new Pet(4, "d"), "pet");
        await exchange.SendEventAsync("[DONE]");
        exchange.End();
    }
    else
    {
        await exchange.RespondAsync(request.Target == "/v1/refused" ? 409 : 200, new Pet(7, "Rex"));
    }
}

[ApiClient(Prefix = "/v1"), Headers("User-Agent: old")]
public interface IShop
{
    [Get("/pets/{id}/{+path}"), Timeout(5000)]
    Task<Pet> Find(int id, string path, [Query(CollectionFormat.Csv)] int[] ids, Filter filter, Dictionary<string, string> more, [Header("X-Tenant")] string tenant);

    [Get] Task<Pet?> Follow([Url] string url, [Authorize("Basic")] string key);

    [Post("/pets")] Task<ApiResponse<Pet>> Add([Body] Pet pet);

    [Post("/form")] ValueTask<string> Submit([Body(BodySerializationMethod.UrlEncoded)] Filter filter);

    [Put("/parts"), Multipart] Task Upload(FilePart file, int count, Pet pet, [Trailer("Digest")] Func<string> digest);

    [Post("/lines")] Task Import([Body] IAsyncEnumerable<Pet> pets);

    [Get("/file")] Task<Stream> Download();

    [Post("/events"), EventStream(EndMarker = "[DONE]")] IAsyncEnumerable<SseItem<Pet>> Watch(CancellationToken cancellation);

    [WebSocket("/chat")] Task<WebSocketChannel<Pet, Pet>> Chat();

    [Delete("/refused"), ErrorResponse<Pet>(409)] Task Refused();
}

[ApiClient(JsonContext = typeof(NoteJson))]
public interface INotes
{
    [Post("/notes")] Task<Pet> Add([Body] Pet pet);
}

public record Pet(int Id, string Name);

public record Filter(Coat Coat, DateOnly Since, Paging Page);

public record Paging(int Size);

public enum Coat
{
    Smooth,
    WireHaired,
}

[JsonSerializable(typeof(Pet))]
public partial class NoteJson : JsonSerializerContext;
