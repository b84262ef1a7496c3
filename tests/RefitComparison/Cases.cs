using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Comparison;

/// <summary>What the server saw of a call, and what the caller got.</summary>
internal sealed record Seen(string Target, Dictionary<string, string> Headers, string Body)
{
    public object? Result { get; init; }

    public string Header(string name) => Headers.GetValueOrDefault(name, "");
}

/// <param name="Name">Its row in the guide's table.</param>
/// <param name="Observe">Gives its cell.</param>
/// <param name="Call">Makes the call on any of the clients.</param>
/// <param name="BasePath">The end of the base address.</param>
internal sealed record Case(string Name, Func<Seen, string> Observe, Func<object, Task> Call, string BasePath = "/")
{
    /// <summary>The JSON that the server gives, or null for a 204.</summary>
    public string? Answer { get; init; } = "";

    public bool IsUnrooted { get; init; }
}

internal static partial class Cases
{
    private static readonly DateTime Noon = new(2026, 1, 2, 12, 0, 0, DateTimeKind.Utc);
    private static readonly byte[] X = "x"u8.ToArray();
    private static readonly Filter Filter = new(3, Coat.Wiry);
    private static readonly Lookup Lookup = new(new Term("t"), [1, 2]);
    private static readonly Search Search = new([Coat.Smooth, Coat.LongHaired], Noon, new Login(true, [1, 2]), Note: null);

    public static Case[] All { get; } =
    [
        new("Path value `..`", Target, api => Call(api, "Segment", "..")),
        new("Path value null", Target, api => Call(api, "Segment", [null])),
        new("Date in a path", Target, api => Call(api, "DateSegment", Noon)),
        new("Base `/v1`, route `pets`", Target, api => Call(api, "Unrooted"), "/v1") { IsUnrooted = true },
        new("Base `/v1/`, route `/pets`", Target, api => Call(api, "Rooted"), "/v1/"),
        new("Base `/v1?key=k`", Target, api => Call(api, "Rooted"), "/v1?key=k"),
        new("Text in a query", Target, api => Call(api, "Text", "a b+é")),
        new("`int[] ids`", Target, api => Call(api, "List", new[] { 1, 2 })),
        new("`CollectionFormat.Csv`", Target, api => Call(api, "Csv", new[] { 1, 2 })),
        new("`bool`", Target, api => Call(api, "Flag", true)),
        new("`DateTime`", Target, api => Call(api, "Date", Noon)),
        new("`DateOnly`", Target, api => Call(api, "Day", new DateOnly(2026, 1, 2))),
        new("Enum with `[JsonStringEnumMemberName]`", Target, api => Call(api, "Choice", Coat.Wiry)),
        new("`[Query(\"x\")] int page`", Target, api => Call(api, "Named", 1)),
        new("Object in a query", Target, api => Call(api, "Flattened", Filter)),
        new("Other times", Target, api => Call(api, "Moment", new DateTimeOffset(Noon), new TimeOnly(12, 30), TimeSpan.FromMinutes(90))),
        new("Other values", Target, api => Call(api, "Others", 1.5, 1.50m, Guid.Empty, new Uri("https://example.com/a"), 'x', Access.Read | Access.Write, null)),
        new("Formats", Target, api => Call(api, "Formatted", 1.5, Noon)),
        new("`bool` and enum in a path", Target, api => Call(api, "Segments", true, Coat.LongHaired)),
        new("Empty list", Target, api => Call(api, "List", Array.Empty<int>())),
        new("List with a null", Target, api => Call(api, "Texts", [new[] { "a", null, "b" }])),
        new("`CollectionFormat.Multi`", Target, api => Call(api, "Multi", new[] { 1, 2 })),
        new("Nested object in a query", Target, api => Call(api, "Nested", Search)),
        new("Dictionary in a query", Target, api => Call(api, "Entries", new Dictionary<string, object?> { ["a"] = true, ["b"] = null, ["c"] = new[] { 1, 2 } })),
        new("Anonymous object in a query", Target, api => Call(api, "Untyped", new { a = true, c = new[] { 1, 2 } })),
        new("Header with an enum", seen => seen.Header("X-Test"), api => Call(api, "EnumHeader", Coat.LongHaired)),
        new("Header with a date", seen => seen.Header("X-Test"), api => Call(api, "DateHeader", Noon)),
        new("Header 1.5, in a German culture", seen => seen.Header("X-Test"), api => Call(api, "NumberHeader", 1.5)),
        new("Header `true`", seen => seen.Header("X-Test"), api => Call(api, "FlagHeader", true)),
        new("Header `a\\r\\nb`", seen => seen.Header("X-Test"), api => Call(api, "TextHeader", "a\r\nb")),
        new("Accept-Encoding", seen => seen.Header("Accept-Encoding"), api => Call(api, "Rooted")),
        new("JSON body", seen => seen.Body, api => Call(api, "Json", Filter)),
        new("Enum in JSON", seen => seen.Body, api => Call(api, "Json", new Filter(3, Coat.LongHaired))),
        new("Enum keys and flags in JSON", seen => seen.Body, api => Call(api, "Anything", new Dictionary<Coat, Access> { [Coat.Smooth] = Access.Read | Access.Write })),
        new("Text body", seen => $"{seen.Header("Content-Type")} {seen.Body}", api => Call(api, "Words", "a")),
        new("Content-Length of a JSON body", seen => seen.Header("Content-Length"), api => Call(api, "Json", Filter)),
        new("Null body", seen => seen.Body, api => Call(api, "Json", [null])),
        new("`byte[]` body", seen => seen.Body, api => Call(api, "Bytes", "abc"u8.ToArray())),
        new("Content-Type of a `Stream` body", seen => seen.Header("Content-Type"), api => Call(api, "Stream", new MemoryStream([1]))),
        new("Unmarked `int[] ids` in a POST", seen => $"{seen.Target} {seen.Body}".Trim(), api => Call(api, "UnmarkedList", new[] { 1, 2 })),
        new("Form", seen => seen.Body, api => Call(api, "Form", new Login(true, [1, 2]))),
        new("Form with nesting", seen => seen.Body, api => Call(api, "RichForm", Search)),
        new("Unmarked values in a POST", seen => $"{seen.Target} {seen.Body}".Trim(), api => Call(api, "UnmarkedValues", 1, "a", Coat.Smooth)),
        new("Unmarked object with a member in a POST's route", seen => $"{seen.Target} {seen.Body}".Trim(), api => Call(api, "RoutedMember", Filter)),
        new("Unescaped query with a `+`", Target, api => Call(api, "Unescaped", "a:b+c")),
        new("Unescaped query with a `&`", Target, api => Call(api, "Unescaped", "a&b=c")),
        new("Ignored properties in a query", Target, api => Call(api, "SecretQuery", new Secrets("a", "b", "c"))),
        new("Ignored properties in a form", seen => seen.Body, api => Call(api, "SecretForm", new Secrets("a", "b", "c"))),
        new("Type with its own text, and bytes, in a query", Target, api => Call(api, "OwnText", Lookup.Term, Lookup.Hash)),
        new("Those inside an object", Target, api => Call(api, "NestedOwnText", Lookup)),
        new("Type with its own text, and bytes, in a form", seen => seen.Body, api => Call(api, "OwnTextForm", Lookup)),
        new("`ReadOnlyMemory<byte>` body", seen => seen.Body, api => Call(api, "Memory", new ReadOnlyMemory<byte>(X))),
        new("Values as parts", Part, api => Call(api, "Parts", "a", 1, true, Coat.Smooth, Noon)),
        new("Lists as parts", Part, api => Call(api, "ListParts", new[] { "a", "b" }, new[] { 1, 2 }, Filter)),
        new("Bytes as parts", Part, api => Call(api, "BinaryParts", X, new MemoryStream(X))),
        new("`Guid` part", Part, api => Call(api, "GuidPart", Guid.Empty)),
        new("File part", Part, api => Call(api, "File", api is IPlaitSide ? new Plait.FilePart(X, "报告.pdf") : new Refit.ByteArrayPart(X, "报告.pdf"))),
        Result("Empty body, for a model", "ReadModel", ""),
        Result("Body `null`, for a model", "ReadModel", "null"),
        Result("Empty body, for an `int`", "ReadNumber", ""),
        Result("204, for a `string`", "ReadText", answer: null),
        Result("Empty body, for an `ApiResponse<int>`", "ReadResponse", ""),
        Result("Enum read by name", "ReadModel", """{"coat":"longHaired"}"""),
        Result("`\"QUJD\"`, for a `byte[]`", "ReadBytes", "\"QUJD\""),
        Result("A member twice", "ReadModel", """{"max_age":1,"max_age":2}"""),
        Result("`object` members", "ReadLoose", """{"count":1,"name":"a","at":"2026-01-02","items":[]}"""),
        Result("`\"\"` for a nullable enum", "ReadLoose", """{"coat":""}"""),
    ];

    /// <summary>The interfaces have the same methods, but no common type.</summary>
    private static Task Call(object api, string name, params object?[] arguments) =>
        (Task)api.GetType().GetInterfaces()
            .Select(contract => contract.GetMethod(name))
            .First(method => method is not null)!
            .Invoke(api, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;

    private static Case Result(string name, string method, string? answer) => new(name, seen => Describe(seen.Result), api => Call(api, method)) { Answer = answer };

    private static string Describe(object? result) => result switch
    {
        null => "null",
        string text => $"\"{text}\"",
        byte[] bytes => $"{bytes.Length} bytes",
        Filter filter => $"{filter.MaxAge} {filter.Coat}",
        Loose { Count: null } loose => loose.Coat?.ToString() ?? "null",
        Loose loose => string.Join(' ', new[] { loose.Count, loose.Name, loose.At, loose.Items }.Select(value => value is JsonElement ? "element" : value!.GetType().Name)),
        Plait.ApiResponse<int> response => response.IsSuccessful ? $"{response.Content}" : "Error",
        Refit.ApiResponse<int> response => response.IsSuccessful ? $"{response.Content}" : "Error",
        _ => $"{result}",
    };

    private static string Target(Seen seen) => seen.Target;

    /// <summary>Whether a part's name has quotes makes no difference to a server, and nor does the order of its headers.</summary>
    private static string Part(Seen seen) => string.Join(" / ", Boundary().Split(seen.Body).Where(part => part.Trim().Length > 0).Select(part =>
    {
        var sections = part.Trim().Split("\r\n\r\n", 2);
        var headers = sections[0].Split("\r\n").Order(StringComparer.Ordinal).Select(header => Framing().Replace(header, ""));
        return $"{string.Join(' ', headers)}: {sections[^1]}";
    }));

    [GeneratedRegex(@"^--.*$", RegexOptions.Multiline)]
    private static partial Regex Boundary();

    [GeneratedRegex(@"Content-Disposition: form-data; name=|Content-Type: |; charset=utf-8|""")]
    private static partial Regex Framing();
}
