using System.Text.Json;
using System.Text.Json.Serialization;

namespace Plait.Tests.Lists;

/// <summary>Each style of paging, as <see cref="PagedLists"/> serves it.</summary>
[ApiClient]
public interface IPagedLists
{
    [Get("/cursor"), Paged(Items = "Entries", Next = "Meta.Cursor")]
    PagedEnumerable<Sheet, Entry> ByCursor([PageToken] string? after = null, CancellationToken cancellation = default);

    [Post("/scroll"), Paged(Next = "Meta.Offset")]
    PagedEnumerable<Sheet, Entry> ByBody([Body, PageToken("Place.After")] Scroll scroll);

    [Get("/cursor"), Paged(NextFromItem = "Id", HasMore = "HasMore")]
    PagedEnumerable<Sheet, Entry> ByLastItemAndFlag([PageToken] string? after = null);

    [Get("/bare"), Paged(NextFromItem = "Id")]
    PagedEnumerable<Entry[], Entry> ByLastItem([PageToken] long? after = null);

    [Get("/cursor"), Paged(Next = "Meta.Url")]
    PagedEnumerable<Sheet, Entry> ByUrl([Header("X-Api-Key")] string? key = null);

    [Get("/cursor"), Paged(Next = "Content.Meta.Path")]
    PagedEnumerable<ApiResponse<Sheet>, Entry> ByRelativeUrl();

    [Get("/bare"), Paged(NextHeader = "Link")]
    PagedEnumerable<List<Entry>, Entry> ByLink();

    [Get("/bare"), Paged(NextHeader = "X-Next")]
    PagedEnumerable<List<Entry>, Entry> ByHeader([PageToken, Header("X-After")] int? after = null);

    [Get("/cursor"), Paged(Total = "Total")]
    PagedEnumerable<Sheet, Entry> ByOffsetToTotal([PageToken] int offset = 0);

    [Get("/bare"), Paged]
    PagedEnumerable<List<Entry>, Entry> ByOffset([PageToken] int? offset = null);

    [Get("/bare"), Paged(TotalHeader = "X-Total")]
    PagedEnumerable<List<Entry>, Entry> ByPageToTotal([PageToken] int? page = null);

    [Get("/bare"), Paged(Counts = PageCounting.Pages)]
    PagedEnumerable<List<Entry>, Entry> ByPage([PageToken, AliasAs("page")] int sheet = 1);
}

public sealed record Entry(int Id);

public sealed record Sheet(List<Entry> Entries, SheetMeta? Meta, [property: JsonPropertyName("has_more")] bool? HasMore, int Total);

public sealed record SheetMeta(string? Cursor, JsonElement Offset, Uri? Url, string? Path);

public sealed record Scroll(string Filter, ScrollPlace? Place = null);

public sealed class ScrollPlace
{
    public JsonElement? After { get; set; }
}

public static class PagingStyles
{
    public static Dictionary<string, Func<IPagedLists, IAsyncEnumerable<Entry>>> All { get; } = new()
    {
        ["cursor"] = api => api.ByCursor(),
        ["cursor in a body"] = api => api.ByBody(new Scroll("all")),
        ["last item, and a flag"] = api => api.ByLastItemAndFlag(),
        ["last item"] = api => api.ByLastItem(),
        ["URL"] = api => api.ByUrl(),
        ["relative URL"] = api => api.ByRelativeUrl(),
        ["Link"] = api => api.ByLink(),
        ["header"] = api => api.ByHeader(),
        ["offset, to a total"] = api => api.ByOffsetToTotal(),
        ["offset"] = api => api.ByOffset(),
        ["page, to a total"] = api => api.ByPageToTotal(),
        ["page"] = api => api.ByPage(),
        ["prefetched"] = api => api.ByCursor().WithPrefetch(),
    };
}
