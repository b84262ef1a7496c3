using System.Net;
using Legacy;
using Zoo;

namespace Plait.Tests;

/// <summary>What the clients of Documents/zoo.yaml and Documents/legacy.json send and read.</summary>
public sealed class CallTests : IAsyncLifetime
{
    private static readonly Job Job = new() { Ticket = 7 };

    private Recorder _server = null!;

    private ZooApi Zoo => new(_server.Address);

    private LegacyApi Legacy => new(_server.Address, new() { Login = new NetworkCredential("kim", "pw") });

    private string Target => Uri.UnescapeDataString(_server.Last.Target);

    private string Form => Uri.UnescapeDataString(_server.Last.Body);

    public async ValueTask InitializeAsync() => _server = await Recorder.StartAsync();

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task Styles_of_a_path()
    {
        await Zoo.Styles.InPath([1, 2], [3, 4], [5, 6], new() { ["a"] = "b/c" });

        Assert.Equal("/styles/1,2/.3.4/;matrix=5,6/a=b%2Fc", _server.Last.Target);
    }

    [Fact]
    public async Task Styles_of_a_query_a_header_and_a_cookie()
    {
        await Zoo.Styles.InQuery([1, 2], [1, 2], [1, 2], [1, 2], Job, Job, new() { ["a"] = "b" }, Job, pointId: 5, @class: Status.OnHold, ids: [1, 2], session: "a=b; c");

        Assert.Equal("""/styles?api-version=2&joined=a,b&multi=1&multi=2&csv=1,2&spaces=1 2&pipes=1|2&deep[ticket]=7&ticket=7&json={"ticket":7}&point_id=5&class=on-hold""", Target);
        Assert.Equal(("1, 2", "session=a=b%3B%20c"), (_server.Last.Headers["x-ids"], _server.Last.Headers["cookie"]));

        await Zoo.Styles.InQuery();
        Assert.Equal("/styles?api-version=2", Target);
    }

    [Fact]
    public async Task Forms()
    {
        await Zoo.Styles.NestedForm(new() { Jobs = [Job, Job], Metadata = new Dictionary<string, string> { ["a"] = "b" } });
        Assert.Equal("jobs[0][ticket]=7&jobs[1][ticket]=7&metadata[a]=b", Form);

        await Zoo.Styles.NestedForm(new() { Metadata = Empty.Text });
        Assert.Equal("metadata=", Form);

        await Zoo.Styles.FlatForm(new() { To = "kim", Multi = [1, 2], Csv = [1, 2], Job = Job });
        Assert.Equal("""To=kim&multi=1&multi=2&csv=1,2&job={"ticket":7}""", Form);
    }

    [Fact]
    public async Task Files_go_as_parts_and_come_as_streams()
    {
        _server.Answer("collage", "image/png");

        await using var image = await Zoo.Pets.UploadPhotos(1, new() { Photos = [new FilePart("a"u8.ToArray(), "a.png")], Job = Job, Status = Status.Available });

        Assert.Equal(("collage", "image/png"), ((await image.ReadAllAsync()).AsText(), _server.Last.Headers["accept"]));
        Assert.Contains("name=\"photos\"; filename=\"a.png\"", _server.Last.Body, StringComparison.Ordinal);
        Assert.Contains("name=\"job\"\r\nContent-Type: application/json; charset=utf-8\r\n\r\n{\"ticket\":7}\r\n", _server.Last.Body, StringComparison.Ordinal);
        Assert.Contains("name=\"status\"\r\n\r\navailable\r\n", _server.Last.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_patch_sends_only_what_was_set()
    {
        await Zoo.Pets.PatchPetsByPetId(1, new() { Nickname = null, Name = null, Age = 0 });

        Assert.Equal(("""{"nickname":null,"age":0}""", "application/merge-patch+json"), (_server.Last.Body, _server.Last.Headers["content-type"]));
    }

    [Fact]
    public async Task Each_status_has_its_type()
    {
        _server.Answer("""{"name":"Rex"}""", status: 201);
        _server.Answer("""{"ticket":1}""", status: 202);
        _server.Answer("""{"ticket":2}""", status: 409);
        _server.Answer("""{"message":"no"}""", status: 500);

        Assert.Equal("Rex", (await CreateAsync())!.AsPet!.Name);
        Assert.Equal(1, (await CreateAsync())!.AsJob!.Ticket);
        Assert.Equal(2, (await Assert.ThrowsAsync<ApiException<Job>>(CreateAsync)).Error.Ticket);
        Assert.Equal("no", (await Assert.ThrowsAsync<ApiException<Fault>>(CreateAsync)).Error.Message);
        Assert.Null(await CreateAsync());

        Task<PetOrJob?> CreateAsync() => Zoo.Pets.CreatePet(new Cat { Name = "Tom", Age = 1 });
    }

    [Theory]
    [InlineData("data: [DONE]\n\n")]
    [InlineData("")]
    public async Task A_field_switches_to_a_stream_whatever_the_caller_set(string end)
    {
        _server.Answer($"data: {Job}\n\n{end}", "text/event-stream");
        _server.Answer($"{Job}");

        Assert.Equal(7, Assert.Single(await Zoo.Streams.ChatStream(new() { Stream = false, Text = "a" }).ToListAsync()).Ticket);
        Assert.Equal(7, (await Zoo.Streams.Chat()).Ticket);
        Assert.Equal(["""{"text":"a","stream":true}""", """{"stream":false}"""], _server.Requests.Select(request => request.Body));
    }

    [Fact]
    public async Task An_error_in_a_stream_throws_unless_the_item_declares_it()
    {
        _server.Answer("data: {\"error\":\"busy\"}\n\n", "text/event-stream");
        _server.Answer("{\"error\":\"logged\"}\n", "application/jsonl");

        await Assert.ThrowsAnyAsync<ApiException>(async () => await Zoo.Streams.ChatStream().ToListAsync());
        Assert.Equal("logged", Assert.Single(await Zoo.Streams.Log().ToListAsync()).Error);
    }

    [Fact]
    public async Task Paging_by_a_cursor()
    {
        _server.Answer("""{"data":[{"name":"a"}],"meta":{"next_cursor":"b"}}""");
        _server.Answer("""{"data":[{"name":"b"}]}""");

        Assert.Equal(["a", "b"], await Zoo.Pets.ListPetsPaged().Select(pet => pet.Name).ToListAsync());
        Assert.Equal("/pets?cursor=b", Target);
    }

    [Fact]
    public async Task Paging_by_a_union_in_the_body()
    {
        var request = new PetsScrollRequest { Filter = "a" };
        _server.Answer("""{"points":[1],"next_page_offset":2}""");
        _server.Answer("""{"points":[2],"next_page_offset":null}""");

        Assert.Equal([1, 2], await Zoo.Pets.ScrollPaged(request).ToListAsync());
        Assert.Equal(("""{"filter":"a","offset":2}""", """{"filter":"a"}"""), (_server.Last.Body, $"{request}"));

        await Zoo.Pets.ScrollPaged().ResumeFrom("3").ToListAsync();
        Assert.Equal("""{"offset":3}""", _server.Last.Body);
    }

    [Fact]
    public async Task Credentials_go_where_their_schemes_say()
    {
        var zoo = new ZooApi(new Uri(_server.Address, "v1"), new() { Bearer = "t", Key = "a&b", Crumb = "c", Tenant = "north" });

        await zoo.Styles.InQuery(session: "s");
        Assert.Equal("/v1/styles?key=a%26b&api-version=2", _server.Last.Target);
        Assert.Equal(("Bearer t", "crumb=c; session=s", "north"), (_server.Last.Headers["authorization"], _server.Last.Headers["cookie"], _server.Last.Headers["x-tenant"]));

        await zoo.Styles.InPath([1], [1], [1], new() { ["a"] = "b" });
        Assert.DoesNotContain("authorization", _server.Last.Headers);
        Assert.Equal(("https://zoo.example/v1", "https://us.zoo.example/v1"), ($"{new ZooApi().Access.Address}", $"{ZooServers.Regional("us")}"));
    }

    [Fact]
    public async Task Swagger_2()
    {
        _server.Answer("""[{"replies":[{"text":"a"}]}]""");
        _server.Answer("null");
        _server.Answer("\"id\"");

        Assert.Equal("a", Assert.Single(await Legacy.Notes.GetNotesPaged([1, 2]).ToListAsync()).Replies![0].Text);
        Assert.Equal(["/api/v1/notes?ids=1,2&page=0", "/api/v1/notes?ids=1,2&page=1"], _server.Requests.Select(request => request.Target));
        Assert.Equal("id", await Legacy.Notes.PostNotes(new() { Text = null }));
        Assert.Equal(("""{"text":null}""", "Basic a2ltOnB3"), (_server.Last.Body, _server.Last.Headers["authorization"]));

        await Legacy.Notes.PutNotesByIdScan("7", new() { File = new FilePart("a"u8.ToArray(), "a.pdf"), Pages = [1, 2] });
        Assert.Contains("name=\"pages\"\r\n\r\n1|2\r\n", _server.Last.Body, StringComparison.Ordinal);
    }
}
