namespace Plait.Cli;

/// <summary>How an operation pages, in the document's own names. Paths are joined by dots.</summary>
internal sealed record PagingPlan
{
    /// <summary>Null if the page is the list, or has only one.</summary>
    public string? Items { get; init; }

    /// <summary>The parameter, or the member of the body, that takes the token.</summary>
    public string? Token { get; init; }

    public string? Next { get; init; }

    public string? NextFromItem { get; init; }

    public string? NextHeader { get; init; }

    /// <summary>After a "!", the flag of the last page.</summary>
    public string? HasMore { get; init; }

    public string? Total { get; init; }

    public string? TotalHeader { get; init; }

    /// <summary>"items" or "pages", for a token that counts up.</summary>
    public string? Counts { get; init; }

    /// <summary>The number of the first page, unless the parameter's default or minimum gives it.</summary>
    public long? FirstPage { get; init; }
}
