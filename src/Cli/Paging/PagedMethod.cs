using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Makes the paged twin of a method, from a plan in the document's names.</summary>
internal sealed partial class PagedMethod(Method method, PagingPlan plan, SchemaReader schemas)
{
    private readonly ApiType _page = method.Result.Type!;
    private readonly List<string> _arguments = [];

    /// <exception cref="FormatException">The plan does not fit the method.</exception>
    public Method Create(string name)
    {
        var items = plan.Items ?? (_page is ListType ? null : OnlyList());
        var list = items is null ? _page : Add("Items", _page, items, type => type is ListType, "a list")!.Type;
        var item = ((ListType)list).Item;

        var next = Add("Next", _page, plan.Next, type => type.IsText || type.Declared is UnionDeclaration || type.Is(ScalarType.Json), "a token");
        var source = next ?? Add("NextFromItem", item, plan.NextFromItem, type => type.IsText, "a token");
        AddHeader("NextHeader", plan.NextHeader);
        Add("HasMore", _page, plan.HasMore?.TrimStart('!'), type => type.Is(ScalarType.Boolean), "a boolean", plan.HasMore is ['!', ..] ? "!" : "");
        Add("Total", _page, plan.Total, type => type is ScalarType { IsInteger: true }, "an integer");
        AddHeader("TotalHeader", plan.TotalHeader);
        CheckSources(next);

        if (plan.Counts is not null)
        {
            _arguments.Add($"Counts = PageCounting.{Words.Pascal(plan.Counts)}");
        }

        return method with
        {
            Name = name,
            Remarks = method.Remarks.And("Gives the items of every page."),
            Parameters = plan.Token is null ? method.Parameters : MarkToken(plan.Token, source?.Type),
            Paging = new Paging(item, _arguments),
        };
    }

    private string OnlyList() => WirePaths.MembersOf(_page).Where(member => member.Type is ListType).ToList() is [var only]
        ? only.WireName
        : throw new FormatException("the result has no single list, so 'items' must name it");

    private void CheckSources(Member? next)
    {
        var isLink = "Link".Equals(plan.NextHeader, StringComparison.OrdinalIgnoreCase);
        var isNeverNull = next is { IsRequired: true, Type: ScalarType { IsNullable: false, Name: not ("string" or "JsonElement") } };
        var isSpent = method.Parameters.Any(parameter => parameter.Type is ScalarType { Name: "Stream" } or WrappedType { Name: "IAsyncEnumerable" });
        string?[] sources = [plan.Next, plan.NextFromItem, plan.NextHeader, plan.Counts];
        var hasEnd = plan.HasMore is not null || plan.Total is not null || plan.TotalHeader is not null;

        var problem = plan switch
        {
            _ when sources.Count(source => source is not null) != 1 => "give one of 'next', 'nextFromItem', 'nextHeader' and 'counts'",
            { Counts: not (null or "items" or "pages") } => "'counts' is \"items\" or \"pages\"",
            { Token: null } when plan.NextHeader is null && next?.Type.Is(ScalarType.String) != true => "'token' must name the parameter that takes the token",
            { Token: not null } when isLink => "a Link header is followed, so it takes no 'token'",
            { Total: not null, TotalHeader: not null } => "give only one of 'total' and 'totalHeader'",
            _ when isNeverNull && !hasEnd => "'next' can never be null, so the list needs 'hasMore'",
            _ when isSpent => "the body can be sent only once",
            _ => null,
        };

        if (problem is not null)
        {
            throw new FormatException(problem);
        }
    }

    private Member? Add(string property, ApiType root, string? path, Func<ApiType, bool> fits, string wanted, string prefix = "")
    {
        if (path is null)
        {
            return null;
        }

        if (WirePaths.Follow(root, path) is not [.., var last] members || !fits(last.Type))
        {
            throw new FormatException($"'{path}' is not {wanted} in the result");
        }

        _arguments.Add($"{property} = {Literals.Of(prefix + string.Join('.', members.Select(member => member.Name)))}");
        return last;
    }

    private void AddHeader(string property, string? name)
    {
        if (name is not null)
        {
            _arguments.Add(HeaderNames.IsToken(name) ? $"{property} = {Literals.Of(name)}" : throw new FormatException($"'{name}' is no header's name"));
        }
    }

    private List<Parameter> MarkToken(string token, ApiType? given)
    {
        var body = method.Parameters.FirstOrDefault(parameter => parameter.Place == ParameterPlace.Body);
        var member = body is null ? null : WirePaths.MembersOf(body.Type).FirstOrDefault(candidate => candidate.WireName == token);
        var own = member is null ? method.Parameters.FirstOrDefault(parameter => parameter != body && parameter.WireName == token) : null;
        var type = own?.Type ?? member?.Type ?? throw new FormatException($"'{token}' is no parameter, and no member of the body");

        var fits = plan.Counts is not null ? type is ScalarType { IsInteger: true }
            : type is ScalarType { Name: not ("byte[]" or "Stream" or "FilePart") } || type.Declared is UnionDeclaration || (type.IsText && given?.Is(type) == true);

        if (!fits)
        {
            throw new FormatException($"'{token}' cannot take such a token");
        }

        var marked = own is not null ? MarkParameter(own) : MarkMember(body!, member!);
        return [.. method.Parameters.Select(parameter => parameter == (own ?? body) ? marked : parameter).OrderBy(parameter => !parameter.IsRequired)];
    }

    private Parameter MarkParameter(Parameter parameter)
    {
        var marked = parameter with { Attributes = ["PageToken", .. parameter.Attributes] };
        var first = parameter.IsRequired ? null : UnusualStartOf(parameter.Schema, parameter.Remarks);
        return first is null ? marked : marked with { Type = parameter.Type.NotNull, Default = first };
    }

    /// <summary>The generated client can make a missing body only if none of its members is required.</summary>
    private Parameter MarkMember(Parameter body, Member member)
    {
        if (!member.IsDemanded && UnusualStartOf(member.Schema, member.Remarks) is { } first)
        {
            throw new FormatException($"'{member.WireName}' counts from {first}, which a body cannot say");
        }

        var isRequired = body.IsRequired || WirePaths.MembersOf(body.Type).Any(other => other.IsDemanded);

        return body with
        {
            Attributes = [$"PageToken({Literals.Of(member.Name)})", .. body.Attributes],
            Type = body.Type.NotNull.OrNull(!isRequired),
            IsRequired = isRequired,
        };
    }

    /// <summary>A token that is null stands for page 1 or offset 0. Gives the first number where that is wrong.</summary>
    private string? UnusualStartOf(Node? schema, Remarks remarks)
    {
        var chain = schema is null ? [] : schemas.ChainOf(schema);
        var stated = chain.Select(link => link.TextOf("default") ?? link.TextOf("minimum")).OfType<string>().FirstOrDefault();

        return (plan.Counts, stated) switch
        {
            ("pages", "0" or "0.0") => "0",
            ("pages", null) when plan.FirstPage == 0 || ZeroBased().IsMatch(remarks.Text ?? "") => "0",
            ("items", "1" or "1.0") => "1",
            _ => null,
        };
    }

    [GeneratedRegex(@"\b(0|zero)[- ](based|indexed)|\b(start|begin)\w* (at|from|with) (0|zero)\b|\bfirst page is (0|zero)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ZeroBased();
}
