using System.Globalization;
using System.Text.Json;
using Plait.CompilerServices;
using Plait.Dialing;
using Plait.Streaming;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Reads the pages of one enumeration, and finds what comes after each.</summary>
internal sealed class PageReader<TBody, TPage, TItem>(Pager<TBody, TItem> pager, Func<ApiResponse<TBody>, TPage> content)
{
    private TokenHistory? _history;
    private PageCursor? _current;

    /// <summary>How many items of the list are known to be behind.</summary>
    private long _passed;

    /// <summary>That of the first page. A client with no base address would otherwise take each link for its own.</summary>
    private Origin? Home => field ??= pager.Call(null).Request.Home;

    /// <summary>The number of the list's first item or page. Where nothing declares it, a caller's 0 or 1 shows it.</summary>
    private long Start => pager.CountsFrom ?? PageCursor.Of(pager.First, asJson: false)?.Text switch
    {
        "0" => 0,
        "1" => 1,
        _ => pager.Counts == PageCounting.Pages ? 1 : 0,
    };

    private long Position => _current?.Parse<long>() ?? Start;

    public Task<ApiPage<TPage, TItem>> FetchAsync(PageCursor? cursor, CancellationToken cancellation)
    {
        _current = cursor ?? PageCursor.Of(pager.First, pager.HasJsonToken);
        ApiCall call;

        try
        {
            call = pager.Call(cursor is not null && pager.FollowsLinks ? new PageCursor(cursor.Text) { Home = Home } : cursor);
        }
        catch (Exception error) when (cursor is not null && error is FormatException or OverflowException or JsonException)
        {
            // The parser's own message would repeat the token.
            throw new FormatException("The token of the next page does not fit the type of the method's [PageToken].");
        }

        call.FinishRequest();
        return call.RunAsync(ReadAsync, cancellation);
    }

    private async ValueTask<ApiPage<TPage, TItem>> ReadAsync(ApiCall call, Response response, CancellationToken cancellation)
    {
        var body = await ResultReader<TBody>.ReadPageAsync(call, response, pager.BodyMayBeNull, cancellation).ConfigureAwait(false);
        var text = await response.CollectAsync(call.Endpoint.Options.MaxBufferedBodySize, cancellation).ConfigureAwait(false);
        var described = new ApiResponse<TBody>(call.Request, response, body, error: null);

        try
        {
            return Describe(described, call, response, text.Span);
        }
        catch (JsonException error)
        {
            throw ApiErrors.ForBody(call, response, text.Span, "has a member of the wrong type", error);
        }
    }

    private ApiPage<TPage, TItem> Describe(ApiResponse<TBody> page, ApiCall call, Response response, ReadOnlySpan<byte> text)
    {
        var body = page.Content;
        var found = body is null ? [] : pager.Items(body);
        var items = found as IReadOnlyList<TItem> ?? [.. found ?? []];
        var hasMore = body is null ? null : pager.HasMore?.Invoke(body);

        if (_history is null)
        {
            Begin(call, items.Count);
        }

        _passed += items.Count;
        var isEnd = hasMore == false || (hasMore is null && (_passed >= TotalOf(page) || IsLastPage(body)));
        var next = isEnd ? null : FindNext(page, items, hasMore);

        // A list that is nullable or has an initializer would let an error that comes as a 200 pass for the end.
        if (items.Count == 0 && (next is null ? ErrorMember.IsInPage(text) : ErrorMember.IsIn(text)))
        {
            throw ApiErrors.ForBody(call, response, text, "reports an error in place of a page", cause: null);
        }

        // Any other error has neither items nor a token.
        if (found is null && next is null && !pager.ItemsMayBeNull)
        {
            throw ApiErrors.ForBody(call, response, text, "has no list of items; to take that for an empty page, make the member nullable", cause: null);
        }

        var problem = next switch
        {
            null when !isEnd && (hasMore == true || (pager.NextFromItem is not null && items.Count > 0)) => "is not the last page, and has no token for the next",
            null => null,
            _ when pager.FollowsLinks && !TryResolve(page.Uri!, call, response, ref next) => "has a next link that is no http or https URL",
            _ when !_history!.TryAdd(next.Identity) => "leads back to a page that has been fetched already",
            _ => null,
        };

        return new ApiPage<TPage, TItem>(content(page), items)
        {
            StatusCode = page.StatusCode,
            Headers = page.Headers,
            Next = problem is null ? next : null,
            DeadEnd = problem is null ? null : ApiErrors.ForBody(call, response, [], problem, cause: null),
        };
    }

    /// <summary>A link is relative to the address that answered, after any redirect (RFC 3986 §5.1.3).</summary>
    private static bool TryResolve(Uri address, ApiCall call, Response response, ref PageCursor link)
    {
        var endpoint = (response.RequestMessage as OutgoingMessage)?.Endpoint;

        if (!Uri.TryCreate(new Uri((endpoint?.Answered ?? address).OriginalString), link.Text, out var url)
            || !(url.Scheme is "http" or "https" || url.Scheme == call.Base?.Uri.Scheme)
            || url.UserInfo.Length > 0)
        {
            return false;
        }

        // A server behind service discovery links to its own address, which the client knows by the service's name.
        var isSameServer = endpoint is not null
            && Origin.OfAnyScheme(url).Equals(Origin.Of(endpoint.Asked))
            && endpoint.Asked.AbsolutePath == call.Request.ToUri().AbsolutePath;

        link = new PageCursor(isSameServer ? $"{call.Request.Origin}{url.PathAndQuery}" : url.GetLeftPart(UriPartial.Query));
        return true;
    }

    private void Begin(ApiCall call, int pageSize)
    {
        _history = new TokenHistory(call.Endpoint.Options.MaxRememberedPages);
        var first = pager.FollowsLinks && call.Request.Method == "GET" ? call.Request.ToUri().OriginalString : _current?.Identity;

        if (first is not null)
        {
            _history.TryAdd(first);
        }

        _passed = pager.Counts switch
        {
            PageCounting.Items => Position - Start,
            PageCounting.Pages => Math.Max(Position - Start, 0) * pageSize,
            _ => 0,
        };
    }

    private bool IsLastPage(TBody? body) => body is not null && pager.TotalPages?.Invoke(body) is > 0 and var pages && Position - Start + 1 >= pages;

    private long? TotalOf(ApiResponse<TBody> page)
    {
        var total = pager switch
        {
            { Total: { } member } when page.Content is { } body => member(body),
            { TotalHeader: { } header } when long.TryParse(page.Headers[header], CultureInfo.InvariantCulture, out var number) => number,
            _ => null,
        };

        // Servers that do not count say 0 or -1.
        return total > 0 ? total : null;
    }

    private PageCursor? FindNext(ApiResponse<TBody> page, IReadOnlyList<TItem> items, bool? hasMore)
    {
        var value = pager switch
        {
            { Next: { } member } => page.Content is { } body ? member(body) : null,
            { NextFromItem: { } member } => items is [.., { } last] ? member(last) : null,
            { NextHeader: { } name } when name.Equals("Link", StringComparison.OrdinalIgnoreCase) => LinkHeader.FindNext(page.Headers.GetValues(name)),
            { NextHeader: { } name } => page.Headers[name],
            { Counts: PageCounting.Pages } => items.Count > 0 || hasMore == true ? Position + 1 : null,
            _ => items.Count > 0 ? Position + items.Count : (object?)null,
        };

        return PageCursor.Of(value, pager.HasJsonToken);
    }
}
