namespace Plait.Cli;

/// <summary>What APIs call the parts of paging, as <see cref="Words.Plain"/> writes them. The likelier come first.</summary>
internal static class PagingNames
{
    public static readonly string[] Items = ["data", "items", "results", "value", "values", "records", "entries", "content", "result", "members", "list"];

    public static readonly string[] CursorParameters =
    [
        "cursor", "pagetoken", "nextpagetoken", "nexttoken", "nextcursor", "continuationtoken", "continuation", "continue", "marker",
        "pagecursor", "startcursor", "paginationtoken", "startingtoken", "after", "pageafter", "next", "page", "offset",
    ];

    public static readonly string[] CursorMembers =
    [
        "nextcursor", "nextpagetoken", "nexttoken", "nextmarker", "nextcontinuationtoken", "continuationtoken", "continuation", "continue",
        "nextpageoffset", "nextoffset", "endcursor", "nextpagecursor", "nextpage",
    ];

    /// <summary>Beside a page number, one of these is more likely a URL than a token.</summary>
    public static readonly string[] VagueCursorMembers = ["next", "cursor"];

    public static readonly string[] CursorHeaders = ["xnextcursor", "xcursor", "nextcursor", "xcontinuationtoken", "xmscontinuation", "xnextpagetoken", "opcnextpage"];
    public static readonly string[] LinkMembers = ["nextpageuri", "nextpageurl", "nexturl", "nexturi", "nextlink", "odatanextlink", "nextpagelink", "nexthref"];
    public static readonly string[] AfterParameters = ["startingafter", "after", "afterid", "sinceid"];
    public static readonly string[] OffsetParameters = ["offset", "skip", "startat", "pageoffset", "resultoffset"];

    /// <summary>One of these is as likely a time, unless the page has a size and a total.</summary>
    public static readonly string[] VagueOffsetParameters = ["start", "from"];

    public static readonly string[] PageParameters = ["page", "pagenumber", "pageno", "pagenum"];
    public static readonly string[] SizeParameters = ["limit", "pagesize", "perpage", "size", "count", "top", "maxresults", "take", "pagelimit", "rows"];
    public static readonly string[] Flags = ["hasmore", "hasnext", "hasnextpage", "hasmoreresults", "more"];
    public static readonly string[] LastFlags = ["last", "islast", "islastpage", "lastpage"];
    public static readonly string[] Totals = ["totalentries", "totalcount", "totalitems", "totalresults", "totalelements", "totalrecords", "totalsize", "numfound", "total"];
    public static readonly string[] TotalHeaders = ["xtotalcount", "xtotal", "totalcount"];

    /// <summary>Objects that describe a page.</summary>
    public static readonly string[] Descriptions = ["meta", "metadata", "paging", "pagination", "page", "pageinfo"];
}
