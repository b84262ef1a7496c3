using System.Net;

namespace Plait.Tests.Lists;

public sealed class FakePagesTests
{
    [Fact]
    public async Task Lists_become_pages()
    {
        var list = PagedEnumerable.FromLists<Sheet, int>([1, 2], [], [3]);
        var pages = await list.AsPages().ToListAsync();

        Assert.Equal([1, 2, 3], await list.ToListAsync());
        Assert.Equal([2, 0, 1], pages.Select(page => page.Items.Count));
        Assert.Equal([3], await list.ResumeFrom(pages[0].NextToken).ToListAsync());
        Assert.Empty(await PagedEnumerable.FromLists<Sheet, int>().ToListAsync());
    }

    [Fact]
    public async Task A_page_can_fail()
    {
        var list = PagedEnumerable.FromPages(["ab", ""], page => page.Length > 0 ? page : throw new ApiException(HttpStatusCode.Gone, "expired"));

        Assert.Equal("ab", (await list.AsPages().FirstAsync()).Content);
        await Assert.ThrowsAsync<ApiException>(async () => await list.ToListAsync());
    }
}
