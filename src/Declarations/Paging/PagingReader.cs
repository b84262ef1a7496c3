using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plait.Protocol;

namespace Plait.Declarations;

/// <summary>Reads a method that returns a PagedEnumerable, with its [Paged] attribute.</summary>
internal sealed class PagingReader
{
    private const string ResponsePrefix = "Content.";

    private static readonly string[] Sources = ["Next", "NextFromItem", "NextHeader"];

    private readonly IMethodSymbol _method;
    private readonly AttributeData _paged;
    private readonly Compilation _compilation;
    private readonly Findings _findings;
    private readonly ITypeSymbol _item;
    private readonly bool _givesResponses;

    public PagingReader(IMethodSymbol method, AttributeData paged, Compilation compilation, Findings findings)
    {
        var arguments = ((INamedTypeSymbol)method.ReturnType).TypeArguments;
        var content = arguments[0].ArgumentOf("Plait", "ApiResponse");

        (_method, _paged, _compilation, _findings) = (method, paged, compilation, findings);
        Body = content ?? arguments[0];
        _item = arguments[1];
        _givesResponses = content is not null;
    }

    public ITypeSymbol Body { get; }

    public static bool IsPaged(ITypeSymbol type) => type.Is("Plait", "PagedEnumerable", arity: 2);

    /// <summary>The result means nothing if there is a rejection afterwards.</summary>
    public PagingModel? Read()
    {
        var items = ReadItems();
        var next = ReadPath("Next", Body, "a token or URL", PageTokenReader.IsToken);
        var nextFromItem = ReadPath("NextFromItem", _item, "a token", PageTokenReader.IsToken);
        var hasMore = ReadPath("HasMore", Body, "a bool", type => type.WithoutNullable().SpecialType == SpecialType.System_Boolean);
        var total = ReadPath("Total", Body, "a whole number", PageTokenReader.IsInteger);
        var totalPages = ReadPath("TotalPages", Body, "a whole number", PageTokenReader.IsInteger);
        var tokens = new PageTokenReader(_method, _paged, _findings);

        CheckSources(next, tokens.HasParameter);

        var hasSource = Array.Exists(Sources, Has);
        var token = tokens.Read((next ?? nextFromItem)?.Type);

        return items is null ? null : new PagingModel
        {
            BodyType = Body.ToSource(),
            ItemType = _item.ToSource(),
            GivesResponses = _givesResponses,
            BodyMayBeNull = MemberPath.IsDeclaredNullable(Body),
            Items = ListOrNull(items),
            ItemsMayBeNull = items.MayBeNull,
            Next = next?.From(PagingModel.Page),
            NextFromItem = nextFromItem?.From(PagingModel.Item),
            NextHeader = ReadHeader("NextHeader"),
            HasMore = hasMore is null ? null : NegationIn("HasMore") + hasMore.From(PagingModel.Page),
            Total = total?.From(PagingModel.Page),
            TotalPages = totalPages?.From(PagingModel.Page),
            TotalHeader = ReadHeader("TotalHeader"),
            Counts = hasSource ? null : tokens.ReadCounting(hasTotal: Has("Total") || Has("TotalHeader")),
            Token = token,
        };
    }

    /// <summary>An ImmutableArray that the page left out is not null, and throws when it is touched.</summary>
    private static string ListOrNull(MemberPath items) =>
        items.Type.WithoutNullable().Is("System.Collections.Immutable", "ImmutableArray", arity: 1)
            ? $"{items.From(PagingModel.Page)} is {{ IsDefault: false }} list ? list : null"
            : items.From(PagingModel.Page);

    private bool Has(string property) => _paged.String(property) is not null;

    private string NegationIn(string property) => property == "HasMore" && _paged.Value(property) is string and ['!', ..] ? "!" : "";

    private void CheckSources(MemberPath? next, bool hasToken)
    {
        var sources = Sources.Where(Has).ToList();
        var isLink = string.Equals(_paged.Value("NextHeader") as string, "Link", StringComparison.OrdinalIgnoreCase);
        var isUrl = next is null || next.Type.SpecialType == SpecialType.System_String || next.Type.Is("System", "Uri");

        var problem = sources switch
        {
            [var first, var second, ..] => $"has both {first} and {second}; keep one",
            [] when !hasToken => "has no way to its next page; set Next or NextHeader, or mark an offset or page number [PageToken]",
            [var source] when _paged.Value("Counts") is not (null or 0) => $"takes its token from {source}, so it counts nothing; remove Counts",
            ["NextFromItem"] when !hasToken => "has no parameter for the token; mark one [PageToken]",
            _ when !hasToken && !isUrl => "has no parameter for the token, which is no URL; mark one [PageToken]",
            _ when hasToken && isLink => "follows the URL in the Link header, so it needs no [PageToken]; remove that",
            [_] when Has("TotalPages") => "takes its token from the page, so it counts no pages; remove TotalPages",
            _ when (_paged.Value("Total") as string)?.Split('.').Last().ToLowerInvariant() is "totalpages" or "pagecount" or "pages" or "numpages" or "lastpage" =>
                "has a Total that seems to count pages, where it must count items; name it in TotalPages",
            _ when Has("Total") && Has("TotalHeader") => "has both Total and TotalHeader; keep one",
            _ when next is { CanBeNull: false } && next.Type.GetShape() != Shape.Json && !Has("HasMore") && !Has("Total") && !Has("TotalHeader") =>
                "could never end, as its Next cannot be null; make that nullable, or set HasMore",
            _ => null,
        };

        if (problem is not null)
        {
            Reject(_paged.GetLocation(), problem);
        }
    }

    private MemberPath? ReadItems()
    {
        if (Has("Items"))
        {
            return ReadPath("Items", Body, $"a list of {_item.ToShortName()}", HoldsItems);
        }

        if (HoldsItems(Body))
        {
            return new MemberPath(Body, []);
        }

        var lists = MemberPath.MembersOf(Body).Where(member => HoldsItems(MemberPath.TypeOf(member))).ToList();

        if (lists is [var only])
        {
            return new MemberPath(Body, [only]);
        }

        Reject(_paged.GetLocation(), $"has pages with {(lists.Count == 0 ? "no list" : "several lists")} of {_item.ToShortName()}; name the member in Items");
        return null;
    }

    private bool HoldsItems(ITypeSymbol type) =>
        type.SpecialType != SpecialType.System_String
        && type.ElementType() is { } element
        && _compilation.ClassifyConversion(element, _item) is { IsIdentity: true } or { IsImplicit: true, IsReference: true };

    /// <summary>As in Refit, a path into a page that is an ApiResponse may start with its Content.</summary>
    private MemberPath? ReadPath(string property, ITypeSymbol root, string wanted, Func<ITypeSymbol, bool> fits)
    {
        if (_paged.String(property) is not { } text)
        {
            return null;
        }

        var start = NegationIn(property).Length;
        var written = text.Value.Substring(start);
        var isInResponse = _givesResponses && property != "NextFromItem" && (written + ".").StartsWith(ResponsePrefix, StringComparison.Ordinal);

        var path = (isInResponse && written.Length < ResponsePrefix.Length) || (written.Length == 0 && property == "NextFromItem")
            ? new MemberPath(root, [])
            : MemberPath.Read(root, text, _findings, start + (isInResponse ? ResponsePrefix.Length : 0));

        if (path is not null && !fits(path.Type))
        {
            Reject(text.Location, $"needs {wanted} for {property}, but '{text.Value}' is {path.Type.ToShortName()}");
            return null;
        }

        return path;
    }

    private string? ReadHeader(string property)
    {
        if (_paged.String(property) is { } name && !FieldRules.IsToken(Encoding.UTF8.GetBytes(name.Value)))
        {
            Reject(name.Location, $"needs the name of a header for {property}");
        }

        return _paged.Value(property) as string;
    }

    private void Reject(Location? location, string problem) => _findings.Reject(PagingRules.InvalidPaging, location, _method.Name, problem);
}
