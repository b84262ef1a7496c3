using Plait.Declarations;

namespace Plait.Generator;

/// <summary>Writes the body of a paged method: what it declares, and the local functions that build a page's call.</summary>
internal sealed class PagerEmitter(SourceWriter source, MethodModel method, PagingModel paging)
{
    private const string Services = "global::Plait.CompilerServices";

    private readonly CallEmitter _calls = new(source, method);
    private readonly string _next = CallEmitter.LocalName("next", method);
    private readonly string _page = CallEmitter.LocalName("Page", method);
    private readonly string _link = CallEmitter.LocalName("Link", method);

    public void Write()
    {
        var token = paging.Token;
        var later = token is null ? $"{_link}({_next})" : $"{_page}({Replace(token, token.Parameter, depth: 0)})";

        source.Open($"return new {Services}.Pager<{paging.BodyType}, {paging.ItemType}>");
        Set("Call", $"{_next} => {_next} is null ? {_page}({token?.Parameter}) : {later}");
        Set("First", token?.First);
        WriteMembers();
        source.Close($".{(paging.GivesResponses ? "EnumerateResponses" : "Enumerate")}({method.Call.Controls.Cancellation ?? "cancellation: default"});");

        source.Separate();
        source.Open($"{Services}.ApiCall {_page}({(token is null ? "" : $"{token.Type} {token.Parameter}")})");
        _calls.WriteUnsent();
        source.Close();

        if (token is null)
        {
            source.Separate();
            source.Open($"{Services}.ApiCall {_link}({Services}.PageCursor {_next})");
            _calls.WriteUnsentLink(_next);
            source.Close();
        }
    }

    private static string? OfPage(string? member) => member is null ? null : $"static {PagingModel.Page} => {member}";

    private static string? Flag(bool isSet) => isSet ? "true" : null;

    private void WriteMembers()
    {
        Set("Items", OfPage(paging.Items));
        Set("ItemsMayBeNull", Flag(paging.ItemsMayBeNull));
        Set("BodyMayBeNull", Flag(paging.BodyMayBeNull));
        Set("Next", OfPage(paging.Next));
        Set("NextFromItem", paging.NextFromItem is null ? null : $"static {PagingModel.Item} => {paging.NextFromItem}");
        Set("NextHeader", paging.NextHeader?.ToLiteral());
        Set("HasMore", OfPage(paging.HasMore));
        Set("Total", OfPage(paging.Total is null ? null : $"(long?){paging.Total}"));
        Set("TotalPages", OfPage(paging.TotalPages is null ? null : $"(long?){paging.TotalPages}"));
        Set("CountsFrom", paging.Counts is null ? null : paging.Token?.CountsFrom);
        Set("TotalHeader", paging.TotalHeader?.ToLiteral());
        Set("Counts", paging.Counts is null ? null : $"global::Plait.PageCounting.{paging.Counts}");
        Set("FollowsLinks", Flag(paging.Token is null));
        Set("HasJsonToken", Flag(paging.Token is { IsJson: true }));
    }

    private void Set(string property, string? value)
    {
        if (value is not null)
        {
            source.Line($"{property} = {value},");
        }
    }

    /// <summary>C# for a copy of a value, with the token in its place.</summary>
    private string Replace(PageTokenModel token, string value, int depth)
    {
        if (token.Members.ElementAtOrDefault(depth) is not { } member)
        {
            return $"{_next}.{token.Conversion}";
        }

        var owner = member.EmptyOwner is null ? value : $"({value} ?? {member.EmptyOwner})";
        var inner = Replace(token, $"{owner}.{member.Name}", depth + 1);
        var copy = CallEmitter.LocalName($"copy{Syntax.Number(depth)}", method);

        return member.HasWith ? $"{owner} with {{ {member.Name} = {inner} }}" : $"{Services}.PageCursor.Change({owner}, {copy} => {copy}.{member.Name} = {inner})";
    }
}
