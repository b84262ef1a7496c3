using System.Text.Json.Serialization;
using HueEmulator;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Plait.Servers;

namespace Plait.Tests;

/// <summary>Imported clients against servers that implement their documents.</summary>
public sealed class RealServerTests : IDisposable
{
    private readonly Folder _folder = new();

    [JsonConverter(typeof(JsonStringEnumConverter<Urgency>))]
    public enum Urgency
    {
        Low,
        High,
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(OpenApiSpecVersion.OpenApi3_0)]
    [InlineData(OpenApiSpecVersion.OpenApi3_1)]
    public async Task An_application_of_ASP_NET_Core_by_the_document_that_it_publishes(OpenApiSpecVersion version)
    {
        var setup = new KestrelSetup { UseTls = false, Protocols = HttpProtocols.Http1, Services = services => services.AddOpenApi(options => options.OpenApiVersion = version) };
        await using var server = await LocalKestrel.StartAppAsync(Map, setup);
        _folder.MustImport($"{server.Address}openapi/v1.json");

        var result = await Compiler.RunAsync(_folder, server.Address, new ApiOptions(), """
            var api = new ShopApi(options: options).Chores;
            var made = await api.Add(new Chore { Id = 1, Title = "Feed", Urgency = Urgency.High, Due = null, Where = new PlaceRoom { Floor = 2 } });
            var found = await api.Find(7, ids: [1, 2], urgency: Urgency.Low, tenant: "north");
            var upload = await api.Attach(new() { File = new FilePart("abc"u8.ToArray(), "a.txt") });
            var all = await api.ListPaged(limit: 2).CountAsync();
            var problem = "";
            try { await api.Find(0, []); } catch (ApiException<ProblemDetails> error) { problem = error.Error.Title; }
            return $"{made.Id} {made.Urgency} {made.Where.AsRoom?.Floor}|{found.Title}|{upload}|{all}|{problem}";
            """);

        Assert.Equal("2 High 2|7 1,2 Low north|a.txt 3|5|No such chore", result);
    }

    [Fact]
    public async Task Controllers_and_typed_events_of_ASP_NET_Core()
    {
        var setup = new KestrelSetup
        {
            UseTls = false,
            Protocols = HttpProtocols.Http1,
            Services = services => services.AddOpenApi().AddControllers().AddApplicationPart(typeof(ErrandsController).Assembly),
        };

        await using var server = await LocalKestrel.StartAppAsync(MapControllers, setup);
        _folder.MustImport($"{server.Address}openapi/v1.json");

        var result = await Compiler.RunAsync(_folder, server.Address, new ApiOptions(), """
            var api = new ShopApi(options: options).Errands;
            Guid id = await api.GetId();
            var isDone = (await api.GetProgress()).Value == "Done";
            var receipt = await new StreamReader(await api.GetReceipt()).ReadToEndAsync();
            var basket = await api.Fill(new() { Lines = [new() { Name = "a", Count = 1 }, new() { Name = "b", Count = 2 }] });
            var tags = await api.Search(new() { ["size"] = "s" }, page: 2);
            var heard = await api.Watch().FirstAsync();
            return $"{id == Guid.AllBitsSet} {isDone} {await api.GetTitle()}|{receipt}|{basket}|{tags}|{heard.EventType} {heard.Data.Name}";
            """);

        Assert.Equal("True True \"Feed\"|%PDF|1 a,2 b|[size, s]|added a", result);
    }

    [Fact]
    public async Task OpenHue_against_the_emulated_bridge()
    {
        _folder.MustImport(Prerequisites.Data("openapi/openhue/main.yaml"));
        await using var bridge = await EmulatedBridge.StartAsync(new() { Keys = ["key"], BatchInterval = TimeSpan.Zero });
        using var transport = new Http2Transport(new() { Tls = new() { RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate!.Subject.Contains(bridge.Id, StringComparison.OrdinalIgnoreCase) } });

        var result = await Compiler.RunAsync(_folder, bridge.Address, new ApiOptions { Transport = transport }, """
            var opened = new TaskCompletionSource();
            var streams = new StreamOptions { OnOpened = (_, _) => Task.FromResult(opened.TrySetResult()) };
            var hue = new ShopApi(address, new() { HueApplicationKey = "key" }, new() { Transport = options.Transport, Streams = streams });
            var lamp = (await hue.Light.GetLights()).Data!.First(light => light.Metadata!.Name == "Reading lamp");
            var heard = hue.Event.GetEventStreamStream().SelectMany(batch => batch).FirstAsync();
            await opened.Task;
            await hue.Light.UpdateLight(lamp.Id!, new() { On = new() { OnValue = true } });
            var update = await heard;
            return $"{lamp.On!.OnValue} {update.Type} {update.Data![0].Id == lamp.Id} {(await hue.Light.GetLight(lamp.Id!)).Data![0].On!.OnValue}";
            """).Soon();

        Assert.Equal("False update True True", result);
    }

    private static void Map(WebApplication app)
    {
        app.MapOpenApi();
        var chores = app.MapGroup("/chores").WithTags("Chores");

        chores.MapPost("", (Chore chore) => TypedResults.Created("/chores/2", chore with { Id = 2 })).WithName("Add");
        chores.MapGet("", (int limit, int offset = 0) => new Listing([.. Enumerable.Range(0, 5).Skip(offset).Take(limit)], 5)).WithName("List");
        chores.MapGet("/{id:int}", Find).ProducesProblem(StatusCodes.Status404NotFound).WithName("Find");
        chores.MapPost("/files", (IFormFile file) => $"{file.FileName} {file.Length}").DisableAntiforgery().WithName("Attach");
    }

    private static void MapControllers(WebApplication app)
    {
        ErrandsController.Line[] lines = [new("a", 1)];

        app.MapOpenApi();
        app.MapControllers();
        app.MapGet("/errands/events", () => TypedResults.ServerSentEvents(lines.ToAsyncEnumerable(), "added")).WithTags("Errands").WithName("Watch");
    }

    private static Results<Ok<Chore>, ProblemHttpResult> Find(int id, [FromQuery] int[] ids, Urgency? urgency, [FromHeader(Name = "X-Tenant")] string? tenant) => id == 0
        ? TypedResults.Problem(statusCode: StatusCodes.Status404NotFound, title: "No such chore")
        : TypedResults.Ok(new Chore(id, $"{id} {string.Join(',', ids)} {urgency} {tenant}", Urgency.Low, null, new Garden(true)));

    public sealed record Chore(int Id, string Title, Urgency Urgency, DateOnly? Due, Place Where);

    public sealed record Listing(int[] Items, int Total);

    [JsonDerivedType(typeof(Room), "room")]
    [JsonDerivedType(typeof(Garden), "garden")]
    public abstract record Place;

    public sealed record Room(int Floor) : Place;

    public sealed record Garden(bool IsWet) : Place;
}
