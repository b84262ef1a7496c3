using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;
using Plait.Tests;

namespace Comparison;

/// <summary>Makes the same calls with Refit and with Plait, and holds the table in docs/refit.md to what the server saw.</summary>
public sealed partial class WireDifferenceTests
{
    private static readonly DateTime Noon = new(2026, 1, 2, 12, 0, 0, DateTimeKind.Utc);
    private static readonly byte[] X = "x"u8.ToArray();
    private static readonly Filter Filter = new(3, Coat.Wiry);

    private static readonly Case[] Cases =
    [
        new("Path value `..`", Target, api => Call(api, "Segment", "..")),
        new("Path value null", Target, api => Call(api, "Segment", [null])),
        new("Date in a path", Target, api => Call(api, "DateSegment", Noon)),
        new("Base `/v1`, route `pets`", Target, api => Call(api, "Unrooted"), "/v1"),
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
        new("Header 1.5, in a German culture", seen => seen.Header("X-Test"), api => Call(api, "NumberHeader", 1.5)),
        new("Header `true`", seen => seen.Header("X-Test"), api => Call(api, "FlagHeader", true)),
        new("Header `a\\r\\nb`", seen => seen.Header("X-Test"), api => Call(api, "TextHeader", "a\r\nb")),
        new("Accept-Encoding", seen => seen.Header("Accept-Encoding"), api => Call(api, "Rooted")),
        new("JSON body", seen => seen.Body, api => Call(api, "Json", Filter)),
        new("Content-Length of a JSON body", seen => seen.Header("Content-Length"), api => Call(api, "Json", Filter)),
        new("Null body", seen => seen.Body, api => Call(api, "Json", [null])),
        new("`byte[]` body", seen => seen.Body, api => Call(api, "Bytes", "abc"u8.ToArray())),
        new("Content-Type of a `Stream` body", seen => seen.Header("Content-Type"), api => Call(api, "Stream", new MemoryStream([1]))),
        new("Unmarked `int[] ids` in a POST", seen => $"{seen.Target} {seen.Body}".Trim(), api => Call(api, "UnmarkedList", new[] { 1, 2 })),
        new("Form", seen => seen.Body, api => Call(api, "Form", new Login(true, [1, 2]))),
        new("`Guid` part", Part, api => Call(api, "GuidPart", Guid.Empty)),
        new("File part", Part, api => Call(api, "File", api is IPlaitSide ? new Plait.FilePart(X, "报告.pdf") : new Refit.ByteArrayPart(X, "报告.pdf"))),
    ];

    private Seen? _seen;

    [Fact]
    public async Task The_table_has_exactly_the_differences_that_the_server_sees()
    {
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        german.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = german;

        await using var server = await LocalKestrel.StartAsync(RecordAsync, new() { UseTls = false, Protocols = HttpProtocols.Http1 });
        var rows = new List<string>();

        foreach (var test in Cases)
        {
            var address = new Uri(server.Address, test.BasePath);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
            var theirs = await ObserveAsync(test, Refit.RestService.ForGenerated<IRefitSide>(http, Refit.RefitSettings.ForJsonContext(RefitJson.Default)));
            var ours = await ObserveAsync(test, new PlaitSideClient(address));

            if (theirs != ours)
            {
                rows.Add($"| {test.Name} | {theirs} | {ours} |");
            }
        }

        var page = await File.ReadAllTextAsync(Path.Combine(Prerequisites.RepositoryRoot, "docs", "refit.md"));
        var table = $"| Case | Refit 17 | Plait |\n|---|---|---|\n{string.Join('\n', rows)}\n\n";
        Assert.True(page.Contains(table, StringComparison.Ordinal), $"The table should be:\n{table}");
    }

    /// <summary>The two interfaces have the same methods, but no common type.</summary>
    private static Task Call(object api, string name, params object?[] arguments) =>
        (Task)(api is IPlaitSide ? typeof(IPlaitSide) : typeof(IRefitSide)).GetMethod(name)!.Invoke(api, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;

    private static string Target(Seen seen) => seen.Target;

    private static string Part(Seen seen) => PartFraming().Replace(seen.Body, "").Replace("\r\n", " ", StringComparison.Ordinal).Trim();

    [GeneratedRegex(@"^--.*$|Content-Disposition: form-data; |Content-Type: ", RegexOptions.Multiline)]
    private static partial Regex PartFraming();

    private async Task<string> ObserveAsync(Case test, object client)
    {
        try
        {
            await test.Call(client);
            return test.Observe(_seen!) is { Length: > 0 } text ? $"`{text.Replace("\n", "", StringComparison.Ordinal).Trim()}`" : "None";
        }
        catch (ArgumentException)
        {
            return "`ArgumentException`";
        }
    }

    private async Task RecordAsync(HttpContext context)
    {
        var headers = context.Request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
        _seen = new Seen(context.Features.Get<IHttpRequestFeature>()!.RawTarget, headers, (await context.Request.Body.ReadAllAsync()).AsText());
    }

    private sealed record Case(string Name, Func<Seen, string> Observe, Func<object, Task> Call, string BasePath = "/");

    private sealed record Seen(string Target, Dictionary<string, string> Headers, string Body)
    {
        public string Header(string name) => Headers.GetValueOrDefault(name, "");
    }
}
