namespace Plait;

/// <summary>
/// Says how a method that returns a <see cref="PagedEnumerable{TPage, TItem}"/> gets from one page to the next. Members are
/// given by their C# paths, such as <c>Meta.NextCursor</c>. With no source of the next token, it is a number that counts up.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class PagedAttribute : Attribute
{
    /// <summary>The page's member that has its items. It is not needed if the page is the list, or has only one such list.</summary>
    public string? Items { get; set; }

    /// <summary>The page's member that has the next token, or the next URL. Null or empty ends the list.</summary>
    public string? Next { get; set; }

    /// <summary>The member of the page's last item that is the next token. An empty page ends the list.</summary>
    public string? NextFromItem { get; set; }

    /// <summary>The header that has the next token or URL. <c>Link</c> means its <c>next</c> relation (RFC 8288).</summary>
    public string? NextHeader { get; set; }

    /// <summary>The page's member that is false on the last page. For one that is true there, put <c>!</c> in front.</summary>
    public string? HasMore { get; set; }

    /// <summary>The page's member that has the number of items in the whole list.</summary>
    public string? Total { get; set; }

    /// <summary>The header that has the number of items in the whole list.</summary>
    public string? TotalHeader { get; set; }

    /// <summary>The page's member that has the number of pages, for a token that is a page number.</summary>
    public string? TotalPages { get; set; }

    /// <summary>Whether a token that counts up is an offset or a page number.</summary>
    public PageCounting Counts { get; set; }
}

/// <summary>
/// Marks the parameter of a [Paged] method that takes the next token. The caller's argument is for the first page. With no
/// such parameter, the next value is a URL to follow.
/// </summary>
/// <param name="member">The path of the member that takes the token, if the parameter is a model. The caller's model is not changed.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class PageTokenAttribute(string? member = null) : Attribute
{
    /// <summary>The path of the member that takes the token.</summary>
    public string? Member { get; } = member;
}
