using System.Net;
using Plait.CompilerServices;

namespace Plait;

/// <summary>One page of a list, with its response's status and headers.</summary>
/// <typeparam name="TPage">The type of the response's body.</typeparam>
/// <typeparam name="TItem">The type of the items.</typeparam>
public sealed class ApiPage<TPage, TItem>
{
    /// <summary>Creates a page for a fake.</summary>
    /// <param name="content">The body.</param>
    /// <param name="items">The items.</param>
    public ApiPage(TPage content, IReadOnlyList<TItem> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        Content = content;
        Items = items;
    }

    /// <summary>The body. It is the default value if there was none.</summary>
    public TPage Content { get; }

    /// <summary>The items, of which there may be none even if more pages follow.</summary>
    public IReadOnlyList<TItem> Items { get; }

    /// <summary>The status, which is 2xx.</summary>
    public HttpStatusCode StatusCode { get; init; } = HttpStatusCode.OK;

    /// <summary>The headers.</summary>
    public HeaderList Headers { get; init; } = HeaderList.Empty;

    /// <summary>What <see cref="PagedEnumerable{TPage, TItem}.ResumeFrom"/> takes to go on after this page. The last page has none.</summary>
    public string? NextToken { get => Next?.Text; init => Next = value is null ? null : new PageCursor(value); }

    internal PageCursor? Next { get; init; }

    /// <summary>Why no page can follow, though the list is not at its end. It is thrown once the items have been delivered.</summary>
    internal ApiException? DeadEnd { get; init; }

    /// <summary>Gives the body, so that a loop can name its type.</summary>
    /// <param name="page">The page.</param>
    public static implicit operator TPage(ApiPage<TPage, TItem> page) => (page ?? throw new ArgumentNullException(nameof(page))).Content;
}
