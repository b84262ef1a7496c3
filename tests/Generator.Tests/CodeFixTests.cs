namespace Plait.Tests;

public sealed class CodeFixTests
{
    [Theory]
    [InlineData("""[Connect("a:1"), Headers(":path: /")] Task<Stream> A();""", """[Connect("a:1")] Task<Stream> A();""")]
    [InlineData("""[Connect("a:1"), Headers("Content-Length: 0", "A: b")] Task<Stream> A();""", """[Connect("a:1"), Headers("A: b")] Task<Stream> A();""")]
    [InlineData("""[Connect("a:1")] Task A();""", """[Connect("a:1")] Task<Stream> A();""")]
    [InlineData("""[Headers(":protocol: a"), Get] Task A();""", """[Get] Task A();""")]
    [InlineData("""[Get, Headers(["A: b", ":path: /"])] Task A();""", """[Get, Headers(["A: b"])] Task A();""")]
    [InlineData("[Get]\n    [Headers(\"Connection: close\")]\n    Task A();", "[Get]\n    Task A();")]
    [InlineData("""[Get, Headers("te: gzip")] Task A();""", """[Get, Headers("TE: trailers")] Task A();""")]
    [InlineData("""[Get, Headers("Range: a", "range: b")] Task A();""", """[Get, Headers("Range: a")] Task A();""")]
    [InlineData("""[Get, Headers("Host: a")] Task A();""", """[Get] Task A();""")]
    [InlineData("""[Get("/a/{**rest}")] Task A(string rest);""", """[Get("/a/{+rest}")] Task A(string rest);""")]
    [InlineData("""[Get("/a/{petid}/b")] Task A(int id);""", """[Get("/a/{id}/b")] Task A(int id);""")]
    [InlineData("""[Get("/a#b")] Task A();""", """[Get("/a")] Task A();""")]
    [InlineData("""[Get("#b")] Task A();""", """[Get("")] Task A();""")]
    [InlineData("""[Get(@"/a\b")] Task A();""", """[Get(@"/a/b")] Task A();""")]
    [InlineData("""[Get, Post("/")] Task A();""", """[Get] Task A();""")]
    [InlineData("""[Get] Pet? A();""", """[Get] Task<Pet?> A();""")]
    [InlineData("""[Get] void A();""", """[Get] Task A();""")]
    [InlineData("""[Post, Multipart] Task A([Body] Pet a);""", """[Post, Multipart] Task A(Pet a);""")]
    [InlineData("""[Head] Task<Pet> A();""", """[Head] Task<ApiResponse> A();""")]
    [InlineData("""[Get] IAsyncEnumerable<Pet> A(int a);""", """[Get] IAsyncEnumerable<Pet> A(int a, CancellationToken cancellationToken = default);""")]
    [InlineData("""[Get] IAsyncEnumerable<Pet> A(params int[] a);""", """[Get] IAsyncEnumerable<Pet> A(CancellationToken cancellationToken = default, params int[] a);""")]
    [InlineData("""[WebSocket] Task<Stream> A();""", """[WebSocket] Task<System.Net.WebSockets.WebSocket> A();""")]
    public async Task One_fix(string before, string after)
    {
        Assert.Equal(Marked.InClient(after), await Editor.FixAsync(Marked.InClient(before)));
        await Build.Run(Marked.InClient(after)).AssertCleanAsync();
    }

    [Theory]
    [InlineData("""[Get("/a\\b\\c")] Task A(); [Get("\\d")] Task B();""", """[Get("/a/b/c")] Task A(); [Get("/d")] Task B();""")]
    [InlineData("""[Get("/a b|c")] Task A();""", """[Get("/a%20b%7Cc")] Task A();""")]
    [InlineData("""[Get("/{frist}/{scond}")] Task A(int first, int second);""", """[Get("/{first}/{second}")] Task A(int first, int second);""")]
    [InlineData("""[Get, Headers("Upgrade: a", "Connection: b")] Task A();""", """[Get] Task A();""")]
    [InlineData("""[Get, Headers("Upgrade: a", "A: b", "Connection: b")] Task A();""", """[Get, Headers("A: b")] Task A();""")]
    public async Task All_at_once(string before, string after) =>
        Assert.Equal(Marked.InClient(after), await Editor.FixAsync(Marked.InClient(before), all: true));

    [Theory]
    [InlineData("""const string Route = "/{idd}"; [Get(Route)] Task A(int id);""")]
    [InlineData("""[Get("/{something}")] Task A(int id);""")]
    [InlineData("""[Get] Task A([Header("Connection")] string value);""")]
    public async Task No_fix_is_offered_where_the_remedy_is_not_mechanical(string member) => Assert.Null(await Editor.FixAsync(Marked.InClient(member)));

    [Fact]
    public async Task The_client_attribute_goes_below_the_docs()
    {
        const string Interface = "public interface IPets { [Get] Task A(); }";

        Assert.Equal($"/// <summary>Pets.</summary>\n[ApiClient]\n{Interface}", await Editor.FixAsync($"/// <summary>Pets.</summary>\n{Interface}"));
    }

    [Fact]
    public async Task Each_missing_type_is_added_to_the_context_once()
    {
        const string Start = """
            namespace Shop;

            public record Pet(int Id);

            [ApiClient(JsonContext = typeof(Json))]
            public interface IPets
            {
                [Post] Task<List<Pet>?> A([Body] Pet pet);
                [Get] Task<Pet?> B();
            }

            [JsonSerializable(typeof(string))]
            """;

        var fixedSource = await Editor.FixAsync(Start + "\npublic partial class Json : JsonSerializerContext;", all: true);

        Assert.Equal(Start + "\n[JsonSerializable(typeof(List<Pet>))]\n[JsonSerializable(typeof(Pet))]\npublic partial class Json : JsonSerializerContext;", fixedSource);
        await Build.Run(fixedSource!).AssertCleanAsync();
    }
}
