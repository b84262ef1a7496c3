using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Plait.CodeFixes;

namespace Plait.Tests;

/// <summary>Holds docs/diagnostics.md to the analyzers.</summary>
public sealed partial class RuleDocsTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Prerequisites.RepositoryRoot, "docs", "diagnostics.md"));

    private static readonly Dictionary<string, DiagnosticDescriptor> Rules =
        Build.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).Distinct().ToDictionary(rule => rule.Id);

    public static TheoryData<string> Ids => [.. Rules.Keys];

    [Fact]
    public void Only_rules_have_entries() => Assert.Equal(Rules.Keys.Order(), Entry().Matches(Page).Select(entry => entry.Groups["id"].Value));

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task The_wrong_example_breaks_the_rule_and_the_right_one_breaks_none(string id)
    {
        var entry = Entry().Matches(Page).Single(match => match.Groups["id"].Value == id).Groups;
        var severity = Rules[id].DefaultSeverity == DiagnosticSeverity.Info ? "Suggestion" : Rules[id].DefaultSeverity.ToString();
        var hasFix = new PlaitCodeFixProvider().FixableDiagnosticIds.Contains(id);

        Assert.Equal((Rules[id].Title.ToString(null), hasFix ? $"{severity}, with a code fix" : severity), (entry["title"].Value, entry["kind"].Value));
        Assert.Equal([id], await FindAsync(entry["wrong"].Value));
        Assert.Empty(await FindAsync(entry["right"].Value));

        async Task<IEnumerable<string>> FindAsync(string example) =>
            (await Run(example).GetDiagnosticsAsync(isTrimmed: id is "PLT051" or "PLT052")).Select(diagnostic => diagnostic.Id);
    }

    private static Build Run(string example) => example.StartsWith("<LangVersion>", StringComparison.Ordinal)
        ? Build.Run(Marked.InClient("""[Get("/pets")] Task List();"""), XElement.Parse(example).Value)
        : Build.Run(Complete(example), MetadataReference.CreateFromFile(typeof(Refit.RestService).Assembly.Location));

    private static string Complete(string example)
    {
        if (example.Contains("interface", StringComparison.Ordinal))
        {
            return $"public record Pet(int Id, string Name);\n{example}";
        }

        return example is ['[', ..] or ['T', 'a', 's', 'k', ..] ? Marked.InClient(example) : Marked.InMethod(example);
    }

    [GeneratedRegex(@"^## (?<id>\w+): (?<title>[^\n]+)\n\n(?<kind>[^.]+)\..*?(//|<!--) Wrong( -->)?\n(?<wrong>.*?)\n\n(//|<!--) Right( -->)?\n(?<right>.*?)\n```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Entry();
}
