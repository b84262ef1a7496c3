using System.ComponentModel;
using Plait.Calls;

namespace Plait.CompilerServices;

/// <summary>For generated code: what a [Paged] method declares.</summary>
/// <typeparam name="TBody">The type of a page's body.</typeparam>
/// <typeparam name="TItem">The type of the items.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Pager<TBody, TItem>
{
    /// <summary>Builds the call for a page, or with null for the first.</summary>
    public required Func<PageCursor?, ApiCall> Call { get; init; }

    /// <summary>Gives a page's items.</summary>
    public required Func<TBody, IEnumerable<TItem>?> Items { get; init; }

    /// <summary>Whether the declarations let a page be without a list.</summary>
    public bool ItemsMayBeNull { get; init; }

    /// <summary>Whether a successful response may have no body.</summary>
    public bool BodyMayBeNull { get; init; }

    /// <summary>The caller's own token.</summary>
    public object? First { get; init; }

    /// <summary>Whether the next value is a URL.</summary>
    public bool FollowsLinks { get; init; }

    /// <summary>Whether the token is sent as JSON.</summary>
    public bool HasJsonToken { get; init; }

    /// <summary>Gives a page's token.</summary>
    public Func<TBody, object?>? Next { get; init; }

    /// <summary>Gives the token that follows an item.</summary>
    public Func<TItem, object?>? NextFromItem { get; init; }

    /// <summary>The header that has the token.</summary>
    public string? NextHeader { get; init; }

    /// <summary>Gives false for the last page.</summary>
    public Func<TBody, bool?>? HasMore { get; init; }

    /// <summary>Gives the length of the whole list.</summary>
    public Func<TBody, long?>? Total { get; init; }

    /// <summary>The header that has the length of the whole list.</summary>
    public string? TotalHeader { get; init; }

    /// <summary>Gives the number of pages.</summary>
    public Func<TBody, long?>? TotalPages { get; init; }

    /// <summary>The token's declared default, if that is 0 or 1.</summary>
    public int? CountsFrom { get; init; }

    /// <summary>What the token counts, if it is a number that counts up.</summary>
    public PageCounting? Counts { get; init; }

    /// <summary>Gives the result, whose pages are their bodies.</summary>
    public PagedEnumerable<TBody, TItem> Enumerate(CancellationToken cancellation) => Enumerate(static response => response.Content!, cancellation);

    /// <summary>Gives the result, whose pages are their responses.</summary>
    public PagedEnumerable<ApiResponse<TBody>, TItem> EnumerateResponses(CancellationToken cancellation) => Enumerate(static response => response, cancellation);

    private PagedEnumerable<TPage, TItem> Enumerate<TPage>(Func<ApiResponse<TBody>, TPage> content, CancellationToken cancellation) =>
        new(new PageLoop<TPage, TItem>(() => new PageReader<TBody, TPage, TItem>(this, content).FetchAsync, cancellation));
}
