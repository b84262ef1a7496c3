using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Plait.Tests;

/// <summary>Runs the RFC 6570 test suite through the generator: a method for each case, compiled and called.</summary>
public sealed partial class UriTemplateTests
{
    /// <summary>Most cases are only a piece of a URI, so each goes on from the middle of a segment.</summary>
    private const string Start = "/at";

    [Fact]
    public async Task Every_case_that_can_be_a_request_target_expands_as_expected()
    {
        var cases = ReadCases("spec-examples.json", "spec-examples-by-section.json", "extended-tests.json");
        var fragments = cases.FindAll(test => test.Template.Contains('#', StringComparison.Ordinal));
        var targets = cases.Except(fragments).ToList();
        Assert.Equal((234, 24), (cases.Count, fragments.Count));

        var handler = new RecordingHandler();
        var type = Build.Run(Source(targets)).Load().GetType("CasesClient")!;
        var client = Activator.CreateInstance(type, new HttpClient(handler) { BaseAddress = new Uri("http://example.test") }, null);
        var refused = new List<string>();

        foreach (var (index, test) in targets.Index())
        {
            var error = await Record.ExceptionAsync(() => (Task)type.GetMethod($"Case{index}")!.Invoke(client, [.. test.Arguments.Select(argument => argument.Value)])!);

            if (error?.InnerException is ArgumentException)
            {
                refused.Add(test.Template);
                continue;
            }

            Assert.Null(error);
            Assert.Contains(handler.LastTarget, test.Expansions.Select(expansion => Start + expansion));
        }

        // Two of the files have this case, which makes a whole segment out of an empty value.
        Assert.Equal(["{/var,empty}", "{/var,empty}"], refused);
        await AssertEachIsRejectedAsync(fragments);
    }

    [Fact]
    public async Task Every_invalid_template_is_a_build_error()
    {
        var cases = ReadCases("negative-tests.json");

        Assert.Equal(36, cases.Count);
        await AssertEachIsRejectedAsync(cases);
    }

    private static async Task AssertEachIsRejectedAsync(List<Case> cases)
    {
        var diagnostics = await Build.Run(Source(cases)).GetDiagnosticsAsync();
        var rejectedLines = diagnostics.Where(diagnostic => diagnostic.Id is "PLT020" or "PLT023").Select(diagnostic => diagnostic.Location.GetLineSpan().StartLinePosition.Line);

        Assert.Equal(Enumerable.Range(1, cases.Count), rejectedLines.Distinct());
    }

    private static string Source(List<Case> cases)
    {
        var methods = cases.Select((test, index) =>
        {
            var parameters = test.Arguments.Select((argument, position) => $"[AliasAs({Literal(argument.Name)})] {argument.Type} p{position}");
            return $"[Get({Literal(Start + test.Template)})] Task Case{index}({string.Join(", ", parameters)});";
        });

        return $"[ApiClient] public interface ICases {{\n{string.Join('\n', methods)}\n}}";

        static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);
    }

    private static List<Case> ReadCases(params string[] files) =>
    [
        .. from file in files
           from section in JsonElement.Parse(File.ReadAllBytes(Prerequisites.Data($"uri-templates/{file}"))).EnumerateObject()
           from test in section.Value.GetProperty("testcases").EnumerateArray()
           let template = test[0].GetString()!
           let names = VariableName().Matches(template).Select(match => match.Value).Distinct()
           select new Case(
               template,
               [.. names.Select(name => ReadArgument(name, section.Value.GetProperty("variables")))],
               test[1].ValueKind == JsonValueKind.Array ? test[1].Deserialize<string[]>()! : [test[1].ToString()]),
    ];

    private static Argument ReadArgument(string name, JsonElement variables) => (variables.TryGetProperty(name, out var value) ? value.ValueKind : JsonValueKind.Null) switch
    {
        JsonValueKind.Array => new(name, "string[]", value.Deserialize<string[]>()),
        JsonValueKind.Object => new(name, "Dictionary<string, string>", value.Deserialize<Dictionary<string, string>>()),
        JsonValueKind.Number => new(name, "double", value.GetDouble()),
        JsonValueKind.String => new(name, "string", value.GetString()),
        _ => new(name, "string?", null),
    };

    [GeneratedRegex(@"(?<=\{[+#./;?&]?|\{[^}]*,)[\w%][\w%.]*")]
    private static partial Regex VariableName();

    private sealed record Argument(string Name, string Type, object? Value);

    private sealed record Case(string Template, List<Argument> Arguments, string[] Expansions);

    private sealed class RecordingHandler : HttpMessageHandler
    {
        public string? LastTarget { get; private set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            LastTarget = request.RequestUri!.PathAndQuery;
            return Task.FromResult(new HttpResponseMessage(HttpStatusCode.NoContent));
        }
    }
}
