using System.Net;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plait.Servers;

namespace Plait.Tests;

/// <summary>A constant is a build error exactly if the runtime would refuse it.</summary>
public sealed class AgreementTests
{
    private static readonly string[] Names =
    [
        "x-plain", "Connection", "KEEP-ALIVE", "proxy-connection", "Transfer-Encoding", "upgrade", "TE", ":path", ":protocol", ":other", "",
        "Authorization", "proxy-authorization", "Content-Type", "content-encoding", "Content-Range", "Expect", "Trailer", "Range", "User-Agent",
        "Accept", "Date", "If-Range", "Referer", "Origin", "Cookie", "From", "Max-Forwards", "If-Modified-Since", "Last-Event-ID",
        .. Characters.Select(character => $"a{character}b"),
    ];

    private static readonly HeaderField[] Fields =
    [
        .. Names.Select(name => new HeaderField(name, "v")),
        .. Characters.Select(character => new HeaderField("x", $"a{character}b")),
        new("te", "TRAILERS"), new("x", ""), new("x", " a"), new("x", "a\t"),
    ];

    private static IEnumerable<char> Characters => Enumerable.Range(0, 130).Append(0xE9).Append(0x20AC).Select(code => (char)code);

    [Theory]
    [InlineData("headers")]
    [InlineData("headers, twice")]
    [InlineData("trailers")]
    public async Task On_fields_for_the_connection_API(string section)
    {
        await using var server = await LocalKestrel.StartAsync(context => Task.Delay(Timeout.Infinite, context.RequestAborted), new() { UseTls = false });
        var times = section == "headers, twice" ? 2 : 1;

        var lines = Fields.Select(field => string.Join(", ", Enumerable.Repeat($"new({Literal(field.Name)}, {Literal(field.Value)})", times)))
            .Select(list => section == "trailers" ? $"await stream.CompleteAsync([{list}]);" : $"_ = new Http2Request(HttpMethod.Get, \"/\") {{ Headers = [{list}] }};");

        await AssertAgreementAsync(Marked.InMethod, lines, Fields, async field =>
        {
            await using var connection = await Http2Connection.ConnectAsync(server.Address);
            HeaderField[] headers = section == "trailers" ? [] : [.. Enumerable.Repeat(field, times)];
            using var stream = await connection.OpenStreamAsync(new(HttpMethod.Post, "/") { HasBody = true, Headers = headers });
            await (section == "trailers" ? stream.CompleteAsync([field]) : ValueTask.CompletedTask);
        });
    }

    [Fact]
    public async Task On_headers_of_generated_clients()
    {
        // A line of [Headers] loses the blanks around its value, and has its name end at a colon.
        var fields = Fields.Where(field => field.Value == field.Value.Trim(' ', '\t') && field.Name is not ("" or "a:b")).ToArray();
        var type = Build.Run("[ApiClient] public interface IApi { [Get] Task Get([HeaderCollection] Dictionary<string, string> headers); }").Load().GetType("ApiClient")!;
        using var http = new HttpClient(new Accepting()) { BaseAddress = new Uri("http://example.test") };
        var client = Activator.CreateInstance(type, http, null);

        await AssertAgreementAsync(
            Marked.InClient,
            fields.Select((field, index) => $"[Get, Headers({Literal($"{field.Name}: {field.Value}")})] Task M{index}();"),
            fields,
            field => (Task)type.GetMethod("Get")!.Invoke(client, BindingFlags.DoNotWrapExceptions, null, [new Dictionary<string, string> { [field.Name] = field.Value }], null)!);
    }

    [Fact]
    public async Task On_the_ranges_of_settings()
    {
        int[] values = [-1, 0, 1, 7, 8, 256, 257, 16_383, 16_384, 16_777_215, 16_777_216, 1 << 30, (1 << 30) + 1, int.MaxValue];
        Type[] types = [typeof(Http2Settings), typeof(Http2Limits), typeof(Http2Priority), typeof(Http2Options)];

        var cases = (from type in types from property in type.GetProperties() where property.PropertyType == typeof(int) from value in values select (type, property, value)).ToArray();

        await AssertAgreementAsync(Marked.InMethod, cases.Select(test => $"_ = new {test.type.Name} {{ {test.property.Name} = {test.value} }};"), cases, test =>
        {
            test.property.SetValue(Activator.CreateInstance(test.type), test.value, BindingFlags.DoNotWrapExceptions, null, null, null);
            return Task.CompletedTask;
        });
    }

    private static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    private static async Task AssertAgreementAsync<T>(Func<string, string> wrap, IEnumerable<string> lines, T[] cases, Func<T, Task> run)
    {
        var source = wrap("\n" + string.Join('\n', lines));
        var sourceLines = source.Split('\n');
        var diagnostics = await Build.Run(source).GetDiagnosticsAsync();

        var flagged = diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .Select(diagnostic => sourceLines[diagnostic.Location.GetLineSpan().StartLinePosition.Line])
            .Distinct();

        var refused = new List<string>();

        foreach (var (test, line) in cases.Zip(lines))
        {
            if (await Record.ExceptionAsync(() => run(test)) is ArgumentException or Http2Exception { Kind: Http2ErrorKind.InvalidRequest })
            {
                refused.Add(line);
            }
        }

        Assert.Equal(refused, flagged);
        Assert.InRange(refused.Count, 10, cases.Length - 10);
    }

    private sealed class Accepting : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            Task.FromResult(new HttpResponseMessage(HttpStatusCode.NoContent));
    }
}
