namespace Plait.Tests;

public sealed class PagingRuleTests
{
    private const string Models = """

        public record Sheet(List<Pet> Pets, Meta? Meta, bool More, int Count, string? Url);
        public record Meta(string? NextCursor, long? Offset, Mark? Mark);
        public record Twice(Pet[] Old, Pet[] New, string? Next);
        public readonly record struct Mark(int Value) { public override string ToString() => ""; }
        public class Query { public string? Cursor { get; init; } public int Page { get; set; } public Meta Meta { get; set; } = new(null, null, null); }
        """;

    [Theory]
    [InlineData("""[Get, Paged(Next = "Meta.NextCursor")] PagedEnumerable<Sheet, Pet> A([PageToken] Guid? next, string call, int page, int Page, int Link);""")]
    [InlineData("""[Get("/{at}"), Paged(Next = "Meta.Offset")] PagedEnumerable<Sheet?, Pet> A([PageToken] string at);""")]
    [InlineData("""[Get, Paged(Next = "Meta.Mark")] PagedEnumerable<Sheet, Pet> A([PageToken] Mark? @class);""")]
    [InlineData("""[Get, Paged(Next = "Url")] PagedEnumerable<Sheet, object> A(string next, [Authorize] string token, CancellationToken? cancellation);""")]
    [InlineData("""[Get, Paged(Next = "Count", HasMore = "More")] PagedEnumerable<Sheet, Pet> A([PageToken] System.Text.Json.Nodes.JsonNode? at);""")]
    [InlineData("""[Get, Paged(Items = "Content", NextHeader = "link")] PagedEnumerable<ApiResponse<Pet[]>, Pet> A();""")]
    [InlineData("""[Get, Paged(NextFromItem = "")] PagedEnumerable<string[], string> A([PageToken] string? last);""")]
    [InlineData("""[Get, Paged(NextHeader = "Link")] PagedEnumerable<List<T>, T> A<T>();""")]
    [InlineData("""[Post, Paged] PagedEnumerable<Sheet, Pet> A([PageToken("Page")] Query? query);""")]
    [InlineData("""[Post, Paged(Next = "Meta.Offset")] PagedEnumerable<Sheet, Pet> A([PageToken("Meta.Offset")] Query copy0);""")]
    [InlineData("""[Get, Paged(Items = "⟦PLT080|Pest⟧", Next = "Meta.⟦PLT080|Cursor⟧")] PagedEnumerable<Sheet, Pet> A([PageToken] string? a);""")]
    [InlineData("""[Get, Paged(NextFromItem = "⟦PLT080|id⟧")] PagedEnumerable<Sheet, Pet> A([PageToken] string? a);""")]
    [InlineData("""[Post, Paged] PagedEnumerable<Sheet, Pet> A([PageToken("⟦PLT080|Offset⟧")] Query query);""")]
    [InlineData("""[Get] PagedEnumerable<Sheet, Pet> ⟦PLT081|A⟧();""")]
    [InlineData("""[Get] ⟦PLT081|Task<Sheet>⟧ A([PageToken] string a);""")]
    [InlineData("""[Get, Paged] ⟦PLT081|IAsyncEnumerable<Pet>⟧ A(CancellationToken a);""")]
    [InlineData("""[Get, ⟦PLT081|Paged⟧] PagedEnumerable<Sheet, Pet> A();""")]
    [InlineData("""[Get, ⟦PLT081|Paged⟧] PagedEnumerable<Sheet, Pet> A([PageToken] int position);""")]
    [InlineData("""[Get, ⟦PLT081|Paged(Total = "Count")⟧] PagedEnumerable<Sheet, Pet> A([PageToken] int pagina);""")]
    [InlineData("""[Get, ⟦PLT081|Paged⟧] PagedEnumerable<Sheet, Pet> A([PageToken] string offset);""")]
    [InlineData("""[Get, ⟦PLT081|Paged(Next = "Next")⟧] PagedEnumerable<Twice, Pet> A();""")]
    [InlineData("""[Get, ⟦PLT081|Paged(Next = "Count")⟧] PagedEnumerable<Sheet, Pet> A([PageToken] int a);""")]
    [InlineData("""[Get, ⟦PLT081|Paged(Next = "Url", NextHeader = "Link")⟧] PagedEnumerable<Sheet, Pet> A();""")]
    [InlineData("""[Get, ⟦PLT081|Paged(Next = "Meta.Offset")⟧] PagedEnumerable<Sheet, Pet> A();""")]
    [InlineData("""[Get, Paged(Next = "Url", HasMore = ⟦PLT081|"Count"⟧)] PagedEnumerable<Sheet, Pet> A();""")]
    [InlineData("""[Get, Paged(Items = ⟦PLT081|"Url"⟧, Next = "Url")] PagedEnumerable<Sheet, Pet> A();""")]
    [InlineData("""[Post, Paged(Next = "Url")] PagedEnumerable<Sheet, Pet> A([PageToken(⟦PLT081|"Cursor"⟧)] Query query);""")]
    [InlineData("""[Post, Paged(Next = "Url")] PagedEnumerable<Sheet, Pet> A([PageToken] Query ⟦PLT081|query⟧);""")]
    [InlineData("""[Post, Paged(Next = "Url")] PagedEnumerable<Sheet, Pet> A([Body] Stream ⟦PLT081|body⟧, [PageToken] string a);""")]
    [InlineData("""[Get, Paged(Next = "Url")] PagedEnumerable<Sheet, Pet> A([PageToken] string a, [PageToken] string ⟦PLT033|b⟧);""")]
    public Task A_declaration(string method) => Marked.CheckAsync(Marked.InClient(method) + Models);

    [Theory]
    [InlineData("Meta.NextCusror", "Meta.NextCursor")]
    [InlineData("Meta.next_cursor", "Meta.NextCursor")]
    [InlineData("NextCursor", "Meta.NextCursor")]
    [InlineData("url", "Url")]
    public async Task A_near_miss_is_fixed(string written, string meant)
    {
        Assert.Equal(With(meant), await Editor.FixAsync(With(written)));

        static string With(string path) => Marked.InClient($"""[Get, Paged(Next = "{path}")] PagedEnumerable<Sheet, Pet> A();""") + Models;
    }
}
