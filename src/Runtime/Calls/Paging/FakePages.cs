using System.Globalization;
using Plait.Calls;

namespace Plait;

/// <summary>Makes paged results for fakes.</summary>
public static class PagedEnumerable
{
    /// <summary>Makes a result from the items of each page. A page's token is its index.</summary>
    /// <typeparam name="TPage">The type of a page. Its content is the list if that is of this type, and else the default value.</typeparam>
    /// <typeparam name="TItem">The type of the items.</typeparam>
    /// <param name="pages">The items of each page.</param>
    /// <returns>The result.</returns>
    public static PagedEnumerable<TPage, TItem> FromLists<TPage, TItem>(params IReadOnlyList<IEnumerable<TItem>> pages)
    {
        ArgumentNullException.ThrowIfNull(pages);

        return FromPages<TPage, TItem>(token =>
        {
            var index = token is null ? 0 : int.Parse(token, CultureInfo.InvariantCulture);
            var items = pages.ElementAtOrDefault(index) ?? [];
            return new(items is TPage page ? page : default!, [.. items]) { NextToken = index + 1 < pages.Count ? $"{index + 1}" : null };
        });
    }

    /// <summary>Makes a result whose pages have tokens, headers or failures of their own.</summary>
    /// <typeparam name="TPage">The type of a page.</typeparam>
    /// <typeparam name="TItem">The type of the items.</typeparam>
    /// <param name="pageAt">Gives the page for a token, or with null the first. To make that page fail, throw.</param>
    /// <returns>The result.</returns>
    public static PagedEnumerable<TPage, TItem> FromPages<TPage, TItem>(Func<string?, ApiPage<TPage, TItem>> pageAt)
    {
        ArgumentNullException.ThrowIfNull(pageAt);
        return new(new PageLoop<TPage, TItem>(() => (cursor, _) => Task.FromResult(pageAt(cursor?.Text)), CancellationToken.None));
    }
}
