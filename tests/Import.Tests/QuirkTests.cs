using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Quirks;

namespace Plait.Tests;

/// <summary>The models and methods of Documents/quirks.yaml.</summary>
public sealed class QuirkTests : IAsyncLifetime
{
    private Recorder _server = null!;

    private IThingsApi Things => new QuirksApi(_server.Address).Things;

    private IEnumerable<string> Targets => _server.Requests.Select(request => request.Target);

    public async ValueTask InitializeAsync() => _server = await Recorder.StartAsync();

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task A_next_URL_beside_a_cursor_parameter_is_followed()
    {
        _server.Answer($$"""{"results":[{"id":1}],"next":"{{_server.Address}}things/logs?cursor=a"}""");
        _server.Answer("""{"results":[{"id":2}],"next":null}""");
        _server.Answer("""{"data":[{"id":1}],"next_page":"/things/notes?cursor=b"}""");
        _server.Answer("""{"data":[]}""");

        Assert.Equal((2, 1), (await Things.ListLogsPaged().CountAsync(), await Things.ListNotesPaged().CountAsync()));
        Assert.Equal(["/things/logs", "/things/logs?cursor=a", "/things/notes", "/things/notes?cursor=b"], Targets);
    }

    [Fact]
    public async Task Pages_count_from_0_in_a_slice_of_Spring_and_where_the_description_says_so()
    {
        _server.Answer("""{"content":[{"id":1}],"last":false}""");
        _server.Answer("""{"content":[{"id":2}],"last":true}""");
        _server.Answer("""[{"id":1}]""");
        _server.Answer("[]");

        Assert.Equal((2, 1), (await Things.ListSlicesPaged().CountAsync(), await Things.ListSheetsPaged().CountAsync()));
        Assert.Equal(["/things/slices?page=0", "/things/slices?page=1", "/things/sheets?page=0", "/things/sheets?page=1"], Targets);
    }

    [Fact]
    public async Task An_offset_starts_at_its_default_and_a_time_is_none()
    {
        _server.Answer("""{"data":[{"id":1}],"total":2}""", "text/plain");
        _server.Answer("""{"data":[{"id":2}],"total":2}""", "text/plain");

        Assert.Equal(2, await Things.ListRowsPaged().CountAsync());
        Assert.Equal(["/things/rows?start=1", "/things/rows?start=2"], Targets);
        Assert.Null(typeof(IThingsApi).GetMethod("ListHistoryPaged"));
    }

    [Fact]
    public async Task The_items_are_the_only_list_of_objects()
    {
        _server.Answer("""{"books":[{"id":1}],"unreachable":["eu"],"nextPageToken":"t"}""");
        _server.Answer("""{"books":[{"id":2}],"nextPageToken":""}""");

        Assert.Equal([1, 2], await Things.ListBooksPaged().Select(book => book.Id).ToListAsync());
    }

    [Fact]
    public async Task A_stream_of_grpc_gateway_gives_its_messages_and_throws_its_error()
    {
        _server.Answer("{\"result\":{\"id\":1}}\n{\"result\":{\"id\":2}}\n{\"error\":{\"message\":\"gone\"}}\n");
        var ids = new List<long?>();

        await Assert.ThrowsAsync<ApiEventException>(async () =>
        {
            await foreach (var message in Things.Watch())
            {
                ids.Add(message.Result!.Id);
            }
        });

        Assert.Equal([1, 2], ids);
    }

    [Fact]
    public async Task A_bare_object_takes_whatever_the_server_means_by_it()
    {
        _server.Answer("[1]");
        _server.Answer("data:hello\n\n", "text/event-stream");

        Assert.Equal(JsonValueKind.Array, (await Things.Exchange([]))?.ValueKind);
        Assert.Equal("{}", _server.Last.Body);
        Assert.Equal("hello", await Things.Ticks().FirstAsync());
        Assert.Equal("Rex", JsonSerializer.Deserialize<Thing>("""{"nickname":"Rex"}""")!.Nickname?.GetString());
    }

    [Fact]
    public async Task Under_any_media_type_an_id_is_JSON_and_bytes_are_a_file()
    {
        _server.Answer($"\"{Guid.AllBitsSet}\"");
        _server.Answer("PNG", "image/png");

        Assert.Equal(Guid.AllBitsSet, await Things.GetId());

        await using var picture = await Things.GetPicture();
        Assert.Equal("PNG", (await picture.ReadAllAsync()).AsText());
    }

    [Fact]
    public async Task An_export_has_a_method_of_its_own_and_only_one_parameter_keeps_reserved_characters()
    {
        _server.Answer("id\n1", "text/csv");

        await using var report = await Things.GetReportAsFile(path: "a/%41", text: "a/%41");

        Assert.Equal(("/things/report?path=a/%41&text=a%2F%2541", "text/csv"), (_server.Last.Target, _server.Last.Headers["accept"]));
    }

    [Fact]
    public void Of_the_optional_members_only_a_tag_with_a_default_is_set_from_the_start()
    {
        OpenModel[] models = [new Thing(), new Tool(), new Card(), new Cash()];

        Assert.Equal(["{}", """{"type":"function"}""", """{"method":"card"}""", "{}"], models.Select(model => model.ToString()));
    }

    [Fact]
    public void A_tag_that_two_unions_dispute_is_the_callers_to_set()
    {
        Assert.NotNull(typeof(Memo).GetProperty(nameof(Memo.Role))!.GetCustomAttribute<RequiredMemberAttribute>());
        Assert.IsType<Memo>(JsonSerializer.Deserialize<Outbound>("""{"role":"out"}""")!.Value);
    }

    [Fact]
    public void Bytes_keep_their_form_until_they_are_changed()
    {
        var thing = JsonSerializer.Deserialize<Thing>("""{"hash":"AQI"}""")!;

        Assert.Equal((2, """{"hash":"AQI"}"""), (thing.Hash!.Length, thing.ToString()));

        thing.Hash[0] = 0;
        Assert.Equal("""{"hash":"AAI="}""", thing.ToString());
    }

    [Fact]
    public void An_enumeration_can_be_the_key_of_a_dictionary()
    {
        const string Json = """{"free":1,"gold":2}""";

        var counts = JsonSerializer.Deserialize<Dictionary<Plan, int>>(Json)!;

        Assert.Equal((1, Json), (counts[Plan.Free], JsonSerializer.Serialize(counts)));
    }
}
