using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Docs;
using Plait.Servers;
using Container = Plait.Docs.DependencyInjectionPage.Examples;
using Imported = Plait.Docs.OpenapiPage.Examples;
using Recipes = Plait.Docs.RecipesPage.Examples;
using Streams = Plait.Docs.StreamingPage.Examples;

namespace Plait.Tests;

/// <summary>Runs examples of the docs, all of which this project compiles.</summary>
public sealed class ExampleTests
{
    private const string Rex = "Pet { Id = 7, Name = Rex }\n";

    [Fact]
    public async Task The_readme()
    {
        Assert.Equal(Rex + "New: Tom\n", await RunAsync<Docs.ReadmePage.Examples>(ShopApp.Map, example => example.RunPlait()));
    }

    [Fact]
    public async Task Dependency_injection_with_the_standard_resilience_handler()
    {
        var requests = 0;

        var output = await RunAsync<Container>(
            app =>
            {
                app.Use((context, next) => ++requests == 1 ? Refuse(context) : next(context));
                ShopApp.Map(app);
            },
            example => example.RunResilienceServiceDiscoveryAndHandlers());

        Assert.Equal((Rex, 2), (output, requests));
    }

    [Fact]
    public async Task A_client_from_configuration()
    {
        Assert.Equal(Rex, await RunAsync<Container>(ShopApp.Map, example => example.RunOptionsAndConfiguration()));
    }

    [Fact]
    public async Task An_imported_client()
    {
        Assert.Equal("Rex\nNew: Tom\n", await RunAsync<Imported>(ShopApp.Map, example => example.RunImportingOpenAPI()));
        Assert.Equal("Kim\n", await RunAsync<Imported>(_ => { }, example => example.RunMatchOnAUnion()));

        Assert.Equal(
            "adopted\n3\n" + """{"name":"Tom","status":"adopted","age":3}""" + "\n",
            await RunAsync<Imported>(_ => { }, example => example.RunReadWhatTheDocumentDoesNotKnow()));
    }

    [Fact]
    public async Task Paging()
    {
        Assert.Equal("Rex\nTom\n", await RunAsync<Docs.PagingPage.Examples>(Map, example => example.RunPaging()));
        Assert.Equal("1 on the first page\nTom\n", await RunAsync<Docs.PagingPage.Examples>(Map, example => example.RunWorkPageByPageAndResume()));

        static void Map(WebApplication app) => app.MapGet("/pets", (string? cursor) =>
            new { data = new[] { new { name = cursor ?? "Rex" } }, meta = new { nextCursor = cursor is null ? "Tom" : null } });
    }

    [Fact]
    public async Task A_fake()
    {
        Assert.Equal("Item { Name = collar }\nNotFound\n", await RunAsync<Docs.TestingPage.Examples>(_ => { }, example => example.RunTestingYourClients()));
    }

    [Fact]
    public async Task Newtonsoft_json()
    {
        string? seen = null;

        var output = await RunAsync<Recipes>(
            app => app.Run(async context => await context.Response.WriteAsync(seen = (await context.Request.Body.ReadAllAsync()).AsText())),
            example => example.RunNewtonsoftJson());

        Assert.Equal(("Kim\n", """{"full_name":"Kim"}"""), (output, seen));
    }

    [Fact]
    public async Task Json_with_no_set_up()
    {
        string? sent = null;

        var output = await RunAsync<Docs.JsonPage.Examples>(
            app => app.Run(async context =>
            {
                sent = (await context.Request.Body.ReadAllAsync()).AsText();
                await context.Response.WriteAsync("""{"customer":"Kim","status":"in_progress"}""");
            }),
            example => example.RunJSON());

        Assert.Equal("""{"customer":"Kim","line_items":[{"product":"collar","quantity":1}],"status":0}""", sent);
        Assert.Equal("InProgress\n", output);
    }

    [Fact]
    public async Task A_test_with_routes()
    {
        Assert.Equal(Rex + "Tom\nKit\nGET /pets/7\n", await RunAsync<Docs.TestingPage.Examples>(_ => { }, example => example.RunRoutes()));
    }

    [Fact]
    public async Task A_test_of_a_cut_body()
    {
        Assert.Equal("StreamReset\n", await RunAsync<Docs.TestingPage.Examples>(_ => { }, example => example.RunExchanges()));
    }

    [Fact]
    public async Task WebApplicationFactory()
    {
        Assert.Equal(Rex, await RunAsync<Recipes>(_ => { }, example => example.RunWebApplicationFactory()));
    }

    [Fact]
    public async Task A_retry_and_a_rate_limit()
    {
        var (requests, running, mostRunning) = (0, 0, 0);
        var gate = new Lock();

        var output = await RunAsync<Recipes>(
            app =>
            {
                app.Use(async (context, next) =>
                {
                    lock (gate)
                    {
                        mostRunning = Math.Max(mostRunning, ++running);
                    }

                    var isRefused = Interlocked.Increment(ref requests) <= 3;
                    await Task.Yield();

                    lock (gate)
                    {
                        running--;
                    }

                    await (isRefused ? Refuse(context) : next(context));
                });

                ShopApp.Map(app);
            },
            example => example.RunRetriesAndRateLimits());

        Assert.Equal(("20\n", 23), (output, requests));
        Assert.InRange(mostRunning, 1, 3);
    }

    [Fact]
    public async Task Zstd()
    {
        using var compressor = new ZstdSharp.Compressor();
        var coded = compressor.Wrap("""{"id":7,"name":"Rex"}"""u8).ToArray();

        var output = await RunAsync<Recipes>(
            app => app.Run(async context =>
            {
                context.Response.Headers.ContentEncoding = context.Request.Headers.AcceptEncoding.ToString().Split(',')[0];
                await context.Response.Body.WriteAsync(coded);
            }),
            example => example.RunZstd());

        Assert.Equal(Rex, output);
    }

    [Fact]
    public async Task Xml()
    {
        string? seen = null;

        var output = await RunAsync<Recipes>(
            app => app.Run(async context =>
            {
                var body = await context.Request.Body.ReadAllAsync();
                seen = $"{context.Request.ContentType} {body.AsText()}";
                await context.Response.Body.WriteAsync(body);
            }),
            example => example.RunXML());

        Assert.Equal("Feed Rex\n", output);
        Assert.StartsWith("application/xml <Note", seen, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_chat_completion()
    {
        const string Events = "data: {\"choices\":[{\"delta\":{\"content\":\"Hi\"}}]}\n\ndata: {\"choices\":[{\"delta\":{\"content\":\"!\"}}]}\n\ndata: [DONE]\n\n";

        Assert.Equal("Hi!", await RunAsync<Streams>(app => app.MapPost("/v1/chat/completions", () => Results.Text(Events, "text/event-stream")), example => example.RunAChatCompletion()));
    }

    [Fact]
    public async Task Errors_in_an_answer()
    {
        const string Events = "data: {\"text\":\"Roses\"}\n\nevent: error\ndata: {\"error\":{\"message\":\"busy\"}}\n\n";

        Assert.Equal("Roses [busy]\n", await RunAsync<Streams>(app => app.MapPost("/write", () => Results.Text(Events, "text/event-stream")), example => example.RunErrorsInAnAnswer()));
    }

    [Fact]
    public async Task A_smart_home_feed_whose_first_fetch_fails()
    {
        var fetches = 0;
        const string Lamp = """{"data":[{"id":"1","type":"light"}]}""";

        var output = await RunAsync<Streams>(
            app =>
            {
                app.MapGet("/clip/v2/resource/light", () => ++fetches == 1 ? Results.StatusCode(503) : Results.Text(Lamp, "application/json"));
                app.MapGet("/eventstream/clip/v2", (HttpRequest request) =>
                    request.Headers.ContainsKey("last-event-id") ? Results.NoContent() : Results.Text($"retry: 0\nid: 1\ndata: [{Lamp}]\n\n", "text/event-stream"));
            },
            example => example.RunASmartHomeFeed());

        Assert.Equal("1 lights\n1 changed\nLost the bridge; trying again in 00:00:00\n", output);
    }

    [Fact]
    public async Task A_connection()
    {
        var output = await RunAsync<Docs.ConnectionsPage.Examples>(
            app => app.Run(async context =>
            {
                await context.Request.Body.CopyToAsync(context.Response.Body);
                context.Response.AppendTrailer("checksum", context.Request.GetTrailer("checksum"));
            }),
            example => example.RunConnections(),
            HttpProtocols.Http2);

        Assert.Equal("OK Hello 42\n", output);
    }

    [Fact]
    public void Each_kind_of_failure_is_documented()
    {
        var page = File.ReadAllText(Path.Combine(Prerequisites.RepositoryRoot, "docs", "failures.md"));

        Assert.All(Enum.GetNames<Http2ErrorKind>(), kind => Assert.Contains($"| `{kind}` |", page, StringComparison.Ordinal));
    }

    private static Task Refuse(HttpContext context)
    {
        context.Response.StatusCode = 503;
        context.Response.Headers.RetryAfter = "0";
        return Task.CompletedTask;
    }

    internal static async Task<string> RunAsync<T>(Action<WebApplication> map, Func<T, Task> run, HttpProtocols protocol = HttpProtocols.Http1)
        where T : ExampleContext, new()
    {
        await using var server = await LocalKestrel.StartAppAsync(map, new() { UseTls = false, Protocols = protocol });
        var example = new T { baseAddress = server.Address };
        await run(example).Soon();
        return example.Console.ToString();
    }
}
