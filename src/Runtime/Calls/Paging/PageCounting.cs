namespace Plait;

/// <summary>What a page token that is a number counts.</summary>
public enum PageCounting
{
    /// <summary>The token's name says: <c>page</c> and its like count pages, and <c>offset</c> and its like count items.</summary>
    ByName = 0,

    /// <summary>It is an offset, which grows by the number of items on each page.</summary>
    Items = 1,

    /// <summary>It is a page number, which grows by one.</summary>
    Pages = 2,
}
