using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Guesses how a method pages, from the extensions that say so or from the names of its parameters and members.</summary>
internal sealed partial class PagingGuess(Method method)
{
    private const int MostMembersOfWrapper = 3;

    private readonly List<(string Path, Member Member)> _members = [.. WirePaths.Within(method.Result.Type!, depth: 3)];
    private readonly List<(string Name, ApiType Type)> _tokens = [.. WirePaths.TokensOf(method)];

    /// <summary>Returns null for a method that does not seem to page.</summary>
    public PagingPlan? Guess()
    {
        if (PagingExtensions.Read(method) is { } stated)
        {
            return stated;
        }

        // Each page of a call that changes things would change more of them.
        if (method.Verb is not ("GET" or "POST" or "QUERY") || method.Operation["responses"]?["201"] is not null)
        {
            return null;
        }

        var items = FindItems();

        if (((method.Result.Type as ListType) ?? items.Member?.Type as ListType)?.Item is not { } item)
        {
            return null;
        }

        var plan = new PagingPlan { Items = items.Path, HasMore = FindFlag() };
        return ByCursor(plan) ?? ByLink(plan) ?? ByNumber(plan) ?? ByLastItem(plan, item);
    }

    [GeneratedRegex(@"\b(offset|index|paginat\w+)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutOffsets();

    [GeneratedRegex(@"\b(time|timestamp|date|epoch|unix|(milli)?seconds)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTimes();

    [GeneratedRegex(@"\b(url|uri|link)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutLinks();

    private static bool IsAside(string path) => Words.Plain(path.Split('.')[^1]) is "errors" or "warnings" or "links" or "unreachable";

    private static bool IsInteger(ApiType type) => type is ScalarType { IsInteger: true };

    private static bool IsBoolean(ApiType type) => type.Is(ScalarType.Boolean);

    private static bool IsString(ApiType type) => type.Is(ScalarType.String);

    /// <summary>Of the lists that are nearest to the top, the only one, or one with a likely name, or the only one of objects.</summary>
    private (string Path, Member Member) FindItems()
    {
        var lists = _members.FindAll(entry => entry.Member.Type is ListType && !IsAside(entry.Path) && IsInWrapper(entry.Path));
        var nearest = lists.GroupBy(entry => entry.Path.Count('.')).MinBy(level => level.Key)?.ToList() ?? [];

        var named = PagingNames.Items.SelectMany(name => nearest.Where(entry => Words.Plain(entry.Member.WireName) == name)).ToList();
        var ofObjects = nearest.FindAll(entry => !entry.Member.Type.Innermost.IsText);

        return (nearest, named, ofObjects) switch
        {
            ([var only], _, _) => only,
            (_, [var first, ..], _) => first,
            (_, _, [var only]) => only,
            _ => default,
        };
    }

    private string? FindFlag() => Find(PagingNames.Flags, IsBoolean) ?? (Find(PagingNames.LastFlags, IsBoolean) is { } last ? $"!{last}" : null);

    /// <summary>A <c>next</c> with no format is a URL beside the page's own, or where the page is Django REST framework's.</summary>
    private bool IsUrl(string path)
    {
        var schema = _members.Find(entry => entry.Path == path).Member.Schema;
        var links = schema.ItemsOf("anyOf").Concat(schema.ItemsOf("oneOf")).Prepend(schema).ToList();
        var takesCursor = _tokens.Exists(token => Words.Plain(token.Name) is var name && (name.Contains("cursor") || name.Contains("token")));
        var isBesideOwnUrl = HasMember("href") && (!takesCursor || AboutLinks().IsMatch(schema.TextOf("description") ?? ""));

        return links.Exists(link => link.TextOf("format") is "uri" or "url" or "uri-reference" || link.TextOf("example")?.Contains("://", StringComparison.Ordinal) == true)
            || (path == "next" && ((HasMember("previous") && HasMember("results")) || isBesideOwnUrl))
            || Words.Plain(path) == "linksnext";
    }

    private bool HasMember(string name) => _members.Exists(entry => entry.Member.WireName == name);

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

    /// <summary>Its default or its description must show that it is no time.</summary>
    private string? FindVagueOffset() => method.Parameters
        .Where(parameter => parameter.Place == ParameterPlace.Query && IsInteger(parameter.Type) && PagingNames.VagueOffsetParameters.Contains(Words.Plain(parameter.WireName)))
        .Where(parameter => !AboutTimes().IsMatch(parameter.Remarks.Text ?? ""))
        .FirstOrDefault(parameter => parameter.Schema?.TextOf("default") is "0" or "1" || AboutOffsets().IsMatch(parameter.Remarks.Text ?? ""))
        ?.WireName;

    private string? FindHeader(params string[] names) => method.Result.Headers.FirstOrDefault(header => names.Contains(Words.Plain(header)));

    private PagingPlan? ByCursor(PagingPlan plan)
    {
        foreach (var name in PagingNames.CursorParameters)
        {
            var token = _tokens.Find(candidate => Words.Plain(candidate.Name) == name);

            string[] members = name switch
            {
                "page" or "offset" => PagingNames.CursorMembers,
                "after" => [.. PagingNames.CursorMembers, .. PagingNames.VagueCursorMembers, name],
                _ => [.. PagingNames.CursorMembers, .. PagingNames.VagueCursorMembers],
            };

            // Where "paging.next" is a URL, the token is beside it.
            if (token.Name is not null && Find(members, token.Type.Is, path => !IsUrl(path) && (name, Words.Plain(path)) is not ("after", "pagingnext")) is { } next)
            {
                return plan with { Token = token.Name, Next = next };
            }
        }

        return FindToken(PagingNames.CursorParameters, IsString) is { } cursor && FindHeader(PagingNames.CursorHeaders) is { } header
            ? plan with { Token = cursor, NextHeader = header }
            : null;
    }

    private PagingPlan? ByLink(PagingPlan plan)
    {
        var url = Find(PagingNames.LinkMembers, IsString) ?? _members.Find(IsNextUrl).Path;
        var link = FindHeader("link");

        return url is not null ? plan with { Next = url } : link is not null ? plan with { NextHeader = "Link" } : null;

        bool IsNextUrl((string Path, Member Member) entry) => IsString(entry.Member.Type) && Words.Plain(entry.Path) switch
        {
            "linksnext" or "linksnexthref" or "pagingnext" => true,
            _ => Words.Plain(entry.Member.WireName) is "next" or "nextpage" && IsUrl(entry.Path),
        };
    }

    /// <summary>A list that can be read around an item comes with the newest first, and so goes on before its last.</summary>
    private PagingPlan? ByLastItem(PagingPlan plan, ApiType item)
    {
        var isBackwards = FindToken(["around"], _ => true) is not null;
        var token = FindToken(isBackwards ? ["before"] : PagingNames.AfterParameters, type => type.IsText);
        var type = _tokens.Find(candidate => candidate.Name == token).Type;

        if (token is null)
        {
            return null;
        }

        if (Find(["lastid"], type.Is) is { } last)
        {
            return plan with { Token = token, Next = last };
        }

        var id = WirePaths.Within(item, depth: 2).FirstOrDefault(entry => entry.Path is "id" or "user.id" && entry.Member.Type.Is(type));
        return id.Path is null ? null : plan with { Token = token, NextFromItem = id.Path };
    }

    private PagingPlan? ByNumber(PagingPlan plan)
    {
        var total = Find(PagingNames.Totals, IsInteger, path => path.Split('.')[..^1].All(IsAboutPage));
        var hasSize = FindToken(PagingNames.SizeParameters, IsInteger) is not null;
        var page = FindToken(PagingNames.PageParameters, IsInteger);
        var vague = hasSize && total is not null && page is null ? FindVagueOffset() : null;
        var offset = FindToken(PagingNames.OffsetParameters, IsInteger) ?? vague;
        var token = offset ?? page;

        // With nothing that bounds a page, an offset may as well be a position in something else.
        return token is null || !(hasSize || total is not null || (offset is null && method.Verb == "GET")) ? null : plan with
        {
            Token = token,
            Counts = offset is null ? "pages" : "items",
            Total = total,

            // Spring counts its pages from 0, and does not say so.
            FirstPage = HasMember("totalElements") || HasMember("numberOfElements") ? 0 : null,
            TotalHeader = total is null ? FindHeader(PagingNames.TotalHeaders) : null,
        };

        bool IsAboutPage(string owner) => plan.Items?.Split('.').Contains(owner) == true || PagingNames.Descriptions.Contains(Words.Plain(owner));
    }
}
