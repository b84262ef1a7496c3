using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Benchmarks;

/// <summary>Each library's generator and then its analyzers, on interfaces of ten methods, from scratch.</summary>
internal static class CompilerTime
{
    private static readonly ImmutableArray<MetadataReference> References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static async Task RunAsync()
    {
        // The larger comes first, as the rounds of the smaller are too short to warm the compiler up.
        foreach (var methods in new[] { 1000, 100 })
        {
            await Rounds.CompareAsync(
                $"Generator and analyzers on {methods:N0} methods",
                "method",
                Rounds.Many,
                Build("Plait", "[ApiClient]", methods, "Plait."),
                Build("Refit", "", methods, "Refit.", "InterfaceStubGenerator"));
        }
    }

    private static Contender Build(string library, string marker, int methods, params string[] assemblyPrefixes)
    {
        var assemblies = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "analyzers.txt"))
            .Where(path => assemblyPrefixes.Any(prefix => Path.GetFileName(path).StartsWith(prefix, StringComparison.Ordinal)))
            .Select(path => new AnalyzerFileReference(path, new Loader()))
            .ToList();

        var generators = assemblies.SelectMany(assembly => assembly.GetGenerators(LanguageNames.CSharp)).ToList();
        var analyzers = assemblies.SelectMany(assembly => assembly.GetAnalyzers(LanguageNames.CSharp)).ToImmutableArray();
        var trees = Enumerable.Range(0, methods / 10).Select(number => CSharpSyntaxTree.ParseText(Source(library, marker, number))).ToList();

        return new Contender(library, async () =>
        {
            var input = CSharpCompilation.Create("Clients", trees, References, new(OutputKind.DynamicallyLinkedLibrary));
            var generated = CSharpGeneratorDriver.Create(generators).RunGenerators(input).GetRunResult();
            var findings = analyzers.IsEmpty ? [] : await input.WithAnalyzers(analyzers).GetAnalyzerDiagnosticsAsync();

            return generated.GeneratedTrees.Length >= trees.Count && !findings.Any(finding => finding.Severity > DiagnosticSeverity.Info)
                ? methods
                : throw new InvalidOperationException($"{library} made {generated.GeneratedTrees.Length} files, and found: {findings.FirstOrDefault()}");
        });
    }

    private static string Source(string library, string marker, int number)
    {
        var members = Enumerable.Range(0, 5).Select(index => $$"""
            [Get("/pets/{{index}}/{id}")] Task<Pet{{number}}> Get{{index}}(int id, string filter, [Header("x-tenant")] string tenant);
            [Post("/pets/{{index}}")] Task<Pet{{number}}> Add{{index}}([Body] Pet{{number}} pet);
            """);

        return $$"""
            using System.Threading.Tasks;
            using {{library}};
            public record Pet{{number}}(int Id, string Name);
            {{marker}} public interface IPets{{number}} { {{string.Join('\n', members)}} }
            """;
    }

    private sealed class Loader : IAnalyzerAssemblyLoader
    {
        public void AddDependencyLocation(string fullPath)
        {
        }

        public Assembly LoadFromPath(string fullPath) => Assembly.LoadFrom(fullPath);
    }
}
