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
        var list = PagedEnumerable.FromPages<string, char>(token => token is null
            ? new("ab", ['a', 'b']) { NextToken = "old", Headers = new([("ETag", "1")]) }
            : throw new ApiException(HttpStatusCode.Gone, "expired"));

        var first = await list.AsPages().FirstAsync();

        Assert.Equal(("ab", "old", "1"), (first.Content, first.NextToken, first.Headers["etag"]));
        await Assert.ThrowsAsync<ApiException>(async () => await list.ToListAsync());
    }
}
