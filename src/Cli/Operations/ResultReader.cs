using System.Globalization;

namespace Plait.Cli;

/// <summary>Reads what an operation answers, but for streams.</summary>
internal sealed class ResultReader(Operation operation, TypeCatalog types)
{
    private readonly ContentKinds _kinds = new(types);
    private readonly List<(string Status, Node Response)> _successes = SuccessesOf(operation);

    public List<Content> Contents => field ??= [.. _successes.SelectMany(ContentOf)];

    private bool OnlyRedirects => _successes.Count == 0 && operation.Responses.Any(response => response.Status is "301" or "302" or "303" or "307" or "308");

    /// <summary>Returns null if the operation answers only with streams.</summary>
    public Result? Read()
    {
        var chosen = _successes.Select(BestContentOf).OfType<Content>().ToList();
        var mayBeEmpty = _successes.Exists(success => ContentOf(success).Count == 0);
        var headers = _successes.SelectMany(success => success.Response.MembersOf("headers")).Select(header => header.Key);

        var result = chosen switch
        {
            _ when operation.Verb == "HEAD" => new Result(ResultKind.Response),
            [] when Contents.Count > 0 => null,

            // A redirect is followed, to whatever it leads to.
            [] when OnlyRedirects => new Result(ResultKind.Value, ScalarType.Stream) { Accept = "*/*" },
            [] => new Result(ResultKind.None),
            _ when chosen.TrueForAll(_kinds.IsJson) => ReadJson(chosen, mayBeEmpty),
            _ => ReadRaw(chosen, mayBeEmpty),
        };

        return result is null ? null : result with { Headers = [.. headers] };
    }

    /// <summary>Returns null unless it also answers with a file, where the plain result is JSON.</summary>
    public Result? ReadDownload(Result? plain)
    {
        var files = Contents.FindAll(_kinds.IsFile);
        var isTyped = plain?.Type is { } type && !type.Is(ScalarType.Stream);
        return isTyped && files.Count > 0 && Contents.Exists(_kinds.IsJson) ? new Result(ResultKind.Value, ScalarType.Stream) { Accept = AcceptOf(files) } : null;
    }

    public List<DeclaredError> ReadErrors()
    {
        var declared = operation.Responses
            .Except(_successes)
            .Select(response => (response.Status, Schema: operation.ContentOfResponse(response.Response).Find(_kinds.IsJson)?.Schema))
            .Where(response => response.Schema is not null && SchemaReader.IsTyped(types.Schemas.CoreOf(response.Schema)))
            .Select(response => (Code: CodeOf(response.Status), response.Status, response.Schema))
            .Where(response => response.Code is null or (>= 300 and <= 999))
            .ToList();

        // Only one type can be for all other statuses, so ranges with different ones make a union.
        var ranges = declared.Where(response => response.Code is null).Select(response => response.Schema!).ToList();
        var fallback = ranges.Count == 0 ? null : ErrorType(types.Objects.Combine("anyOf", ranges));

        var exact = declared
            .Where(response => response.Code is not null)
            .GroupBy(response => ErrorType(response.Schema!), response => response.Code!.Value)
            .Where(group => group.Key != fallback && !group.Key.Is(ScalarType.String))
            .Select(group => new DeclaredError(group.Key, [.. group]));

        return fallback is null || fallback.Is(ScalarType.String) ? [.. exact] : [.. exact, new DeclaredError(fallback, [])];
    }

    /// <summary>With no 2xx, a <c>default</c> response stands for success, unless it looks like an error.</summary>
    private static List<(string Status, Node Response)> SuccessesOf(Operation operation)
    {
        var successes = operation.Responses.Where(response => response.Status is ['2', ..]).ToList();
        return successes.Count > 0 ? successes : [.. operation.Responses.Where(response => response.Status == "default" && !IsError(response.Response))];

        static bool IsError(Node response) => response.TextOf("description")?.Contains("error", StringComparison.OrdinalIgnoreCase) == true;
    }

    private static int? CodeOf(string status) => int.TryParse(status, CultureInfo.InvariantCulture, out var code) ? code : null;

    private static string AcceptOf(IEnumerable<Content> contents)
    {
        var names = contents.Select(content => content.Type.Trim()).Where(type => type.Length > 0 && HeaderNames.IsValue(type));
        return string.Join(", ", names.Distinct().DefaultIfEmpty("*/*"));
    }

    private ApiType ErrorType(Node schema) => types.TypeOf(schema).NotNull;

    private List<Content> ContentOf((string Status, Node Response) success) => success.Status is "204" or "205" ? [] : operation.ContentOfResponse(success.Response);

    private Content? BestContentOf((string Status, Node Response) success) =>
        ContentOf(success).Where(content => !content.IsStream).MinBy(_kinds.Rank);

    private Result ReadJson(List<Content> contents, bool mayBeEmpty)
    {
        List<(int? Status, Node Schema)> schemas =
        [
            .. from success in _successes
               let schema = BestContentOf(success)?.Schema
               where schema is not null
               select (CodeOf(success.Status), schema),
        ];

        var type = schemas.Count == 0
            ? types.Untyped(contents[0].Node, "the response has no schema")
            : types.Unions.ReadResponses(operation.Node["responses"]!, schemas);

        var isText = type.Is(ScalarType.String) || type.Is(ScalarType.Bytes);
        var isNullable = type.IsNullable || mayBeEmpty || schemas.Count < contents.Count || type.Is(ScalarType.Json);

        return new Result(ResultKind.Value, (isText ? ScalarType.String : type).OrNull(isNullable))
        {
            Accept = contents.Exists(content => MediaTypes.IsRange(content.Type)) ? MediaTypes.Json : AcceptOf(contents),
            Attributes = isText ? ["Unquote"] : [],
        };
    }

    private Result ReadRaw(List<Content> chosen, bool mayBeEmpty)
    {
        var raw = Contents.FindAll(content => !_kinds.IsJson(content) && !content.IsStream);
        var isText = chosen.TrueForAll(_kinds.IsText);
        var scalar = chosen is [var only] ? _kinds.PlainScalarOf(only) : null;

        foreach (var content in chosen.Where(content => scalar is null && _kinds.IsStructured(content)))
        {
            types.Notes.Add(content.Node, $"the response is {content.Type}{(_kinds.IsJson(content) ? " or another format" : "")}, which the caller has to read.");
        }

        return new Result(ResultKind.Value, (scalar ?? (isText ? ScalarType.String : ScalarType.Stream)).OrNull(mayBeEmpty))
        {
            Accept = AcceptOf(isText ? chosen : raw.Union(chosen)),
            Attributes = isText && scalar is null && Contents.Exists(content => content.Type == "*/*" || _kinds.IsJson(content)) ? ["Unquote"] : [],
        };
    }
}
