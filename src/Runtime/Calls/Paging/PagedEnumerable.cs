using System.Globalization;
using System.Net;
using Plait.Calls;
using Plait.CompilerServices;

namespace Plait;

/// <summary>The items of a list that comes in pages. Each enumeration starts anew, and fetches a page only when it needs one.</summary>
/// <typeparam name="TPage">The type of a page's body.</typeparam>
/// <typeparam name="TItem">The type of the items.</typeparam>
public sealed class PagedEnumerable<TPage, TItem> : IAsyncEnumerable<TItem>
{
    private readonly PageLoop<TPage, TItem> _loop;

    internal PagedEnumerable(PageLoop<TPage, TItem> loop)
    {
        _loop = loop;
    }

    /// <summary>Gives the pages, each with its status, its headers and the token to resume from.</summary>
    /// <returns>The pages.</returns>
    public IAsyncEnumerable<ApiPage<TPage, TItem>> AsPages() => _loop.RunAsync();

    /// <summary>Starts at a later page.</summary>
    /// <param name="token">The <see cref="ApiPage{TPage, TItem}.NextToken"/> of the page before it, or null for the first page.</param>
    /// <returns>The rest of the list.</returns>
    public PagedEnumerable<TPage, TItem> ResumeFrom(string? token) => new(_loop with { Start = string.IsNullOrEmpty(token) ? null : new PageCursor(token) });

    /// <summary>Fetches each page while the one before it is being used. Leaving the loop cancels that call.</summary>
    /// <returns>The same list.</returns>
    public PagedEnumerable<TPage, TItem> WithPrefetch() => new(_loop with { Prefetches = true });

    /// <summary>Stops after a number of pages, however many there are.</summary>
    /// <param name="pages">The most pages to fetch.</param>
    /// <returns>The start of the list.</returns>
    public PagedEnumerable<TPage, TItem> WithMaxPages(int pages)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(pages);
        return new(_loop with { MaxPages = pages });
    }

    /// <inheritdoc/>
    public async IAsyncEnumerator<TItem> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        await foreach (var page in _loop.RunAsync(cancellationToken).ConfigureAwait(false))
        {
            foreach (var item in page.Items)
            {
                cancellationToken.ThrowIfCancellationRequested();
                _loop.Cancellation.ThrowIfCancellationRequested();
                yield return item;
            }
        }
    }
}

/// <summary>Makes paged results for fakes. A page's token is its index.</summary>
public static class PagedEnumerable
{
    /// <summary>Makes a result from the items of each page.</summary>
    /// <typeparam name="TPage">The type of a page. Its content is the list if that is of this type, and else the default value.</typeparam>
    /// <typeparam name="TItem">The type of the items.</typeparam>
    /// <param name="pages">The items of each page.</param>
    /// <returns>The result.</returns>
    public static PagedEnumerable<TPage, TItem> FromLists<TPage, TItem>(params IReadOnlyList<IEnumerable<TItem>> pages) =>
        Create(pages, items => items is TPage page ? page : default!, items => items);

    /// <summary>Makes a result from whole pages.</summary>
    /// <typeparam name="TPage">The type of a page.</typeparam>
    /// <typeparam name="TItem">The type of the items.</typeparam>
    /// <param name="pages">The pages.</param>
    /// <param name="items">Gives a page's items when it is reached. To make that page fail, throw.</param>
    /// <returns>The result.</returns>
    public static PagedEnumerable<TPage, TItem> FromPages<TPage, TItem>(IReadOnlyList<TPage> pages, Func<TPage, IEnumerable<TItem>> items) =>
        Create(pages, page => page, items ?? throw new ArgumentNullException(nameof(items)));

    private static PagedEnumerable<TPage, TItem> Create<TSource, TPage, TItem>(
        IReadOnlyList<TSource> pages,
        Func<TSource, TPage> content,
        Func<TSource, IEnumerable<TItem>> items)
    {
        ArgumentNullException.ThrowIfNull(pages);
        return new(new PageLoop<TPage, TItem>(() => (cursor, _) => Task.FromResult(PageAt(cursor?.Parse<int>() ?? 0)), CancellationToken.None));

        ApiPage<TPage, TItem> PageAt(int index)
        {
            var response = new ApiResponse(HttpStatusCode.OK);
            var next = index + 1 < pages.Count ? new PageCursor((index + 1).ToString(CultureInfo.InvariantCulture)) : null;
            return index < pages.Count ? new(content(pages[index]), [.. items(pages[index])], response) { Next = next } : new(default!, [], response);
        }
    }
}
