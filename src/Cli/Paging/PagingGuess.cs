namespace Plait.Cli;

/// <summary>Guesses how a method pages, from the extensions that say so or from the names of its parameters and members.</summary>
internal sealed class PagingGuess(Method method)
{
    private const int MostMembersOfWrapper = 3;

    private static readonly string[] ItemNames = ["data", "items", "results", "value", "values", "records", "entries", "content", "result", "members", "list"];
    private static readonly string[] CursorParameters = ["cursor", "pagetoken", "nextpagetoken", "nexttoken", "nextcursor", "continuationtoken", "continuation", "continue", "marker", "pagecursor", "startcursor", "paginationtoken", "startingtoken", "after", "pageafter", "next", "page", "offset"];
    private static readonly string[] CursorMembers = ["nextcursor", "nextpagetoken", "nexttoken", "nextmarker", "nextcontinuationtoken", "continuationtoken", "continuation", "continue", "nextpageoffset", "nextoffset", "endcursor", "nextpagecursor", "nextpage", "next", "cursor"];
    private static readonly string[] LinkMembers = ["nextpageuri", "nextpageurl", "nexturl", "nexturi", "nextlink", "odatanextlink", "nextpagelink", "nexthref"];
    private static readonly string[] AfterParameters = ["startingafter", "after", "afterid", "sinceid"];
    private static readonly string[] OffsetParameters = ["offset", "skip", "startat", "pageoffset"];
    private static readonly string[] PageParameters = ["page", "pagenumber", "pageno", "pagenum"];
    private static readonly string[] FlagMembers = ["hasmore", "hasnext", "hasnextpage", "hasmoreresults", "more"];
    private static readonly string[] TotalMembers = ["totalentries", "totalcount", "totalitems", "totalresults", "totalelements", "totalrecords", "totalsize", "total"];

    private readonly List<(string Path, Member Member)> _members = [.. WirePaths.Within(method.Result.Type!, depth: 3)];
    private readonly List<(string Name, ApiType Type)> _tokens = [.. WirePaths.TokensOf(method)];

    /// <summary>Returns null for a method that does not seem to page.</summary>
    public PagingPlan? Guess()
    {
        if (FromExtensions() is { } stated)
        {
            return stated;
        }

        // Each page of a call that changes things would change more of them.
        if (method.Verb is not ("GET" or "POST" or "QUERY") || method.Operation["responses"]?["201"] is not null)
        {
            return null;
        }

        var lists = _members.Where(entry => entry.Member.Type is ListType && !IsAside(entry.Path) && IsInWrapper(entry.Path)).GroupBy(entry => entry.Path.Count('.')).MinBy(level => level.Key)?.ToList() ?? [];
        var items = lists is [var only] ? only : ItemNames.Select(name => lists.Find(entry => Words.Plain(entry.Member.WireName) == name)).FirstOrDefault(entry => entry.Path is not null);

        if (((method.Result.Type as ListType) ?? items.Member?.Type as ListType)?.Item is not { } item)
        {
            return null;
        }

        var plan = new PagingPlan { Items = items.Path, HasMore = Find(FlagMembers, type => type.Is(ScalarType.Boolean)) };
        return ByCursor(plan) ?? ByLink(plan) ?? ByNumber(plan) ?? ByLastItem(plan, item);
    }

    private static bool IsAside(string path) => Words.Plain(path.Split('.')[^1]) is "errors" or "warnings" or "links";

    private static bool IsInteger(ApiType type) => type is ScalarType { IsInteger: true };

    private static string? Unroot(string? path) => path is ['$', '.', .. var rest] ? rest : path?.StartsWith("$response.", StringComparison.Ordinal) == true ? path["$response.".Length..] : null;

    /// <summary>A list deep in a model with many members is a detail of it, and no page.</summary>
    private bool IsInWrapper(string path) => WirePaths.Follow(method.Result.Type!, path) is not [var outer, _, ..]
        || WirePaths.MembersOf(method.Result.Type!).Count() <= MostMembersOfWrapper
        || Words.Plain(outer.WireName) is "data" or "result" or "response" or "embedded";

    private string? Find(string[] names, Func<ApiType, bool> fits, Func<string, bool>? isInPlace = null) => names
        .SelectMany(name => _members.Where(entry => Words.Plain(entry.Member.WireName) == name && fits(entry.Member.Type) && isInPlace?.Invoke(entry.Path) != false))
        .Select(entry => entry.Path)
        .FirstOrDefault();

    private string? FindToken(string[] names, Func<ApiType, bool> fits) =>
        names.SelectMany(name => _tokens.Where(token => Words.Plain(token.Name) == name && fits(token.Type))).Select(token => token.Name).FirstOrDefault();

    private string? FindHeader(params string[] names) => method.Result.Headers.FirstOrDefault(header => names.Contains(Words.Plain(header)));

    private PagingPlan? FromExtensions()
    {
        if (method.Operation["x-ms-pageable"] is { } azure && azure.TextOf("nextLinkName") is { } link)
        {
            return new PagingPlan { Items = azure.TextOf("itemName") ?? "value", Next = link };
        }

        if (method.Operation["x-fern-pagination"] is { IsMap: true } fern && (fern.TextOf("cursor") ?? fern.TextOf("offset")) is { } request)
        {
            var next = Unroot(fern.TextOf("next_cursor"));
            var token = request.Split('.')[^1];
            return new PagingPlan { Items = Unroot(fern.TextOf("results")), Token = token, Next = next, Counts = next is not null ? null : OffsetParameters.Contains(Words.Plain(token)) ? "items" : "pages" };
        }

        if (method.Operation["x-speakeasy-pagination"] is not { } speakeasy)
        {
            return null;
        }

        var input = speakeasy.ItemsOf("inputs").FirstOrDefault(candidate => candidate.TextOf("type") is "cursor" or "offset" or "page");
        var outputs = speakeasy["outputs"];

        var plan = new PagingPlan
        {
            Items = Unroot(outputs?.TextOf("results")),
            Token = input?.TextOf("name"),
            Next = Unroot(outputs?.TextOf("nextCursor") ?? outputs?.TextOf("nextUrl")),
            Counts = input?.TextOf("type") switch { "offset" => "items", "page" => "pages", _ => null },
        };

        // A path that is more than names, as "$.data[-1].id" is, leaves it to the shapes.
        return plan.Counts is not null || _members.Exists(entry => entry.Path == plan.Next) ? plan : null;
    }

    private PagingPlan? ByCursor(PagingPlan plan)
    {
        foreach (var name in CursorParameters)
        {
            var token = _tokens.Find(candidate => Words.Plain(candidate.Name) == name);

            // Beside a page number, a plain "next" is more likely a URL than a token.
            string[] members = name is "page" or "offset" ? CursorMembers[..^2] : name == "after" ? [.. CursorMembers, name] : CursorMembers;

            // Where "paging.next" is a URL, the token is beside it.
            if (token.Name is not null && Find(members, token.Type.Is, path => name != "after" || Words.Plain(path) is not ("pagingnext" or "linksnext")) is { } next)
            {
                return plan with { Token = token.Name, Next = next };
            }
        }

        return FindToken(CursorParameters, type => type.Is(ScalarType.String)) is { } cursor && FindHeader("xnextcursor", "xcursor", "nextcursor", "xcontinuationtoken", "xmscontinuation", "xnextpagetoken", "opcnextpage") is { } header
            ? plan with { Token = cursor, NextHeader = header }
            : null;
    }

    private PagingPlan? ByLink(PagingPlan plan)
    {
        var url = Find(LinkMembers, type => type.Is(ScalarType.String)) ?? _members.Find(IsNextUrl).Path;
        var link = FindHeader("link");

        return url is not null ? plan with { Next = url } : link is not null ? plan with { NextHeader = "Link" } : null;

        static bool IsNextUrl((string Path, Member Member) entry) => entry.Member.Type.Is(ScalarType.String) && Words.Plain(entry.Path) switch
        {
            "linksnext" or "linksnexthref" or "pagingnext" => true,
            _ => Words.Plain(entry.Member.WireName) is "next" or "nextpage" && entry.Member.Schema.TextOf("format") is "uri" or "url" or "uri-reference",
        };
    }

    /// <summary>A list that can be read around an item comes with the newest first, and so goes on before its last.</summary>
    private PagingPlan? ByLastItem(PagingPlan plan, ApiType item)
    {
        var isBackwards = FindToken(["around"], _ => true) is not null;
        var token = FindToken(isBackwards ? ["before"] : AfterParameters, type => type.IsText);
        var type = _tokens.Find(candidate => candidate.Name == token).Type;

        if (token is null)
        {
            return null;
        }

        if (Find(["lastid"], type.Is) is { } last)
        {
            return plan with { Token = token, Next = last };
        }

        var id = WirePaths.Within(item, depth: 2).OrderBy(entry => entry.Path.Length).FirstOrDefault(entry => entry.Path is "id" or "user.id" && entry.Member.Type.Is(type));
        return id.Path is null ? null : plan with { Token = token, NextFromItem = id.Path };
    }

    private PagingPlan? ByNumber(PagingPlan plan)
    {
        var offset = FindToken(OffsetParameters, IsInteger);
        var token = offset ?? FindToken(PageParameters, IsInteger);
        var total = Find(TotalMembers, IsInteger, path => path.Split('.')[..^1].All(owner => plan.Items?.Split('.').Contains(owner) == true || Words.Plain(owner) is "meta" or "metadata" or "paging" or "pagination" or "page" or "pageinfo"));

        // With nothing that bounds a page, an offset may as well be a position in something else.
        var hasSize = FindToken(["limit", "pagesize", "perpage", "size", "count", "top", "maxresults", "take", "pagelimit"], IsInteger) is not null;

        return token is null || !(hasSize || total is not null || (offset is null && method.Verb == "GET")) ? null : plan with
        {
            Token = token,
            Counts = offset is null ? "pages" : "items",
            Total = total,

            // Spring counts its pages from 0, and does not say so.
            FirstPage = total?.EndsWith("totalElements", StringComparison.Ordinal) == true ? 0 : null,
            TotalHeader = total is null ? FindHeader("xtotalcount", "xtotal", "totalcount") : null,
        };
    }
}
