using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Plait.Servers;
using Plait.Tests.Zoo;

namespace Plait.Tests;

/// <summary>Every place where a call has JSON works with no reflection and no context.</summary>
public sealed partial class PlaceTests : IDisposable
{
    private readonly Mirror _mirror = new();

    [ApiClient]
    public interface IPlaces
    {
        [Get("/"), ErrorResponse<Refusal>(409)]
        Task<ApiResponse<PlainEnums>> Get();

        [Post("/")]
        Task Send([Body] Dictionary<string, object> values);

        [Post("/")]
        Task SendLines([Body] IAsyncEnumerable<Pet> pets);

        [Post("/"), Multipart]
        Task SendParts(Pet pet, Point[] points);

        [Get("/")]
        IAsyncEnumerable<Pet> Pets(CancellationToken cancellation = default);

        [Get("/")]
        IAsyncEnumerable<int[]> Rows(CancellationToken cancellation = default);

        [Get("/")]
        IAsyncEnumerable<Refusal> Refusals(CancellationToken cancellation = default);

        [Get("/"), EventStream(Reconnect = false), Event<Card>("card"), Event<Cash>("cash"), ErrorEvent<Refusal>("declined")]
        IAsyncEnumerable<Payment> Payments(CancellationToken cancellation = default);

        [WebSocket("/")]
        Task<WebSocketChannel<Pet, Span>> Talk();
    }

    private PlacesClient Client => new(_mirror.Client);

    public void Dispose() => _mirror.Dispose();

    [Fact]
    public void This_program_has_no_json_by_reflection() => Assert.False(JsonSerializer.IsReflectionEnabledByDefault);

    [Fact]
    public async Task Enums_are_read_from_their_names_at_any_depth()
    {
        _mirror.Answer = """{"size":"extra_large","day":"monday","sizes":["Small",200],"bySize":{"extraLarge":1}}""";

        var read = (await Client.Get()).Content!;

        Assert.Equal((Size.ExtraLarge, DayOfWeek.Monday), (read.Size, read.Day));
        Assert.Equal([Size.Small, Size.ExtraLarge], read.Sizes);
        Assert.Equal(1, read.BySize![Size.ExtraLarge]);
    }

    [Fact]
    public async Task A_failure_names_its_path()
    {
        _mirror.Answer = """{"sizes":[0,"huge"]}""";

        Assert.EndsWith(", at $.sizes[1].", (await Client.Get()).Error!.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_declared_error_is_read()
    {
        (_mirror.Status, _mirror.Answer) = (HttpStatusCode.Conflict, """{"error":"taken"}""");

        Assert.Equal(new Refusal("taken"), Assert.IsType<ApiException<Refusal>>((await Client.Get()).Error).Error);
    }

    [Fact]
    public async Task An_error_of_another_status_can_be_read_as_a_declared_type_after_a_later_call()
    {
        (_mirror.Status, _mirror.Answer) = (HttpStatusCode.Gone, """{"error":"sold"}""");
        var error = (await Client.Get()).Error!;

        await Assert.ThrowsAsync<ApiException>(() => Client.Send([]));

        Assert.Equal(new Refusal("sold"), error.GetContentAs<Refusal>());
    }

    [Fact]
    public async Task Plain_values_behind_object_are_written_and_a_model_is_refused()
    {
        await Client.Send(new() { ["a"] = 1, ["b"] = "c", ["d"] = true });
        var refused = await Assert.ThrowsAsync<NotSupportedException>(() => Client.Send(new() { ["a"] = new Uri("http://localhost") }));

        Assert.Equal("""{"a":1,"b":"c","d":true}""", _mirror.Sent);
        Assert.Contains("System.Uri", refused.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Lines_and_parts_are_written()
    {
        await Client.SendLines(new Pet[] { new(1, "a"), new(2, "b") }.ToAsyncEnumerable());
        Assert.Equal("{\"id\":1,\"name\":\"a\"}\n{\"id\":2,\"name\":\"b\"}\n", _mirror.Sent);

        await Client.SendParts(new Pet(1, "a"), [new Point(2, 3)]);
        Assert.Contains("""{"id":1,"name":"a"}""", _mirror.Sent, StringComparison.Ordinal);
        Assert.Contains("""[{"x":2,"y":3}]""", _mirror.Sent, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_error_among_items_is_told_from_an_item_that_has_such_a_member()
    {
        (_mirror.ContentType, _mirror.Answer) = ("application/x-ndjson", "{\"error\":\"busy\"}\n");

        await Assert.ThrowsAsync<ApiEventException>(async () => await Client.Pets().ToListAsync());
        Assert.Equal([new Refusal("busy")], await Client.Refusals().ToListAsync());
    }

    [Fact]
    public async Task Items_that_are_lists_are_told_from_an_array_of_items()
    {
        _mirror.Answer = "[1,2]\n[3]";

        Assert.Equal([[1, 2], [3]], await Client.Rows().ToListAsync());
    }

    [Fact]
    public async Task Named_events_and_their_errors_are_read()
    {
        _mirror.ContentType = "text/event-stream";
        _mirror.Answer = "event: card\ndata: {\"number\":\"42\"}\n\nevent: cash\ndata: {\"amount\":5}\n\nevent: declined\ndata: {\"error\":\"no\"}\n\n";
        var payments = new List<Payment>();

        var failure = await Assert.ThrowsAsync<ApiException<Refusal>>(async () =>
        {
            await foreach (var payment in Client.Payments())
            {
                payments.Add(payment);
            }
        });

        Assert.Equal([new Card("42"), new Cash(5)], payments);
        Assert.Equal("no", failure.Error.Error);
    }

    [Fact]
    public async Task Messages_go_both_ways()
    {
        var received = new byte[100];
        var length = 0;

        await using var server = await LocalKestrel.StartAppAsync(app => app.UseWebSockets().Run(async context =>
        {
            using var socket = await context.WebSockets.AcceptWebSocketAsync();
            length = (await socket.ReceiveAsync(received, default)).Count;
            await socket.SendAsync("""{"from":1,"to":2}"""u8.ToArray(), WebSocketMessageType.Text, endOfMessage: true, default);
            await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, statusDescription: null, default);
        }));

        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });
        await using var channel = await new PlacesClient(server.Address, new ApiOptions { Transport = transport }).Talk();
        await channel.SendAsync(new Pet(7, "Rex"));

        Assert.Equal([new Span(1, 2)], await channel.ReadAllAsync().ToListAsync());
        Assert.Equal("""{"id":7,"name":"Rex"}"""u8, received.AsSpan(0, length));
    }

    public sealed record Refusal(string Error);
}
