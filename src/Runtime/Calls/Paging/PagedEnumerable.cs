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
