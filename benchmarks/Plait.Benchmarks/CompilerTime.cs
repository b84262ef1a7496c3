using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Benchmarks;

/// <summary>The compiler's whole work on interfaces of ten methods with their models, from scratch: generators, analyzers and emit.</summary>
internal static class CompilerTime
{
    private static readonly ImmutableArray<MetadataReference> References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static async Task RunAsync()
    {
        // The larger comes first, as the rounds of the smaller are too short to warm the compiler up.
        foreach (var methods in new[] { 1000, 100 })
        {
            var clients = Enumerable.Range(0, methods / 10).ToList();

            await Rounds.CompareAsync(
                $"A build of {methods:N0} methods and {4 * clients.Count} models",
                "method",
                Rounds.Few,
                Build("Plait", methods, clients.Select(number => Source("Plait", "[ApiClient]", number)), "Plait."),
                Build(
                    "Refit with a JSON context",
                    methods,
                    clients.Select(number => Source("Refit", "", number)).Append(Context(clients)),
                    "Refit.",
                    "InterfaceStubGenerator",
                    "System.Text.Json."));
        }
    }

    private static Contender Build(string library, int methods, IEnumerable<string> sources, params string[] assemblyPrefixes)
    {
        var assemblies = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "analyzers.txt"))
            .Where(path => assemblyPrefixes.Any(prefix => Path.GetFileName(path).StartsWith(prefix, StringComparison.Ordinal)))
            .Select(path => new AnalyzerFileReference(path, new Loader()))
            .ToList();

        var generators = assemblies.SelectMany(assembly => assembly.GetGenerators(LanguageNames.CSharp)).ToList();
        var analyzers = assemblies.SelectMany(assembly => assembly.GetAnalyzers(LanguageNames.CSharp)).ToImmutableArray();
        var trees = sources.Select(source => CSharpSyntaxTree.ParseText(source)).ToList();

        return new Contender(library, async () =>
        {
            var input = CSharpCompilation.Create("Clients", trees, References, new(OutputKind.DynamicallyLinkedLibrary));
            CSharpGeneratorDriver.Create(generators).RunGeneratorsAndUpdateCompilation(input, out var output, out var failures);

            var findings = failures.AddRange(analyzers.IsEmpty ? [] : await output.WithAnalyzers(analyzers).GetAnalyzerDiagnosticsAsync());
            using var image = new MemoryStream();
            var emitted = output.Emit(image);
            var fault = findings.FirstOrDefault(finding => finding.Severity > DiagnosticSeverity.Info);

            // A file for each client, and one for each model.
            return emitted.Success && fault is null && output.SyntaxTrees.Count() >= trees.Count + (methods / 2)
                ? methods
                : throw new InvalidOperationException($"{library} made {output.SyntaxTrees.Count()} files, and found: {fault ?? emitted.Diagnostics.FirstOrDefault()}");
        });
    }

    private static string Source(string library, string marker, int number)
    {
        var members = Enumerable.Range(0, 5).Select(index => $$"""
            [Get("/pets/{{index}}/{id}")] Task<Pet{{number}}> Get{{index}}(int id, string filter, [Header("x-tenant")] string tenant);
            [Post("/pets/{{index}}")] Task<Pet{{number}}> Add{{index}}([Body] NewPet{{number}} pet);
            """);

        return $$"""
            using System;
            using System.Collections.Generic;
            using System.Threading.Tasks;
            using {{library}};
            public record Pet{{number}}(int Id, string Name, DateTimeOffset Born, double? Weight, Owner{{number}} Owner, List<Tag{{number}}> Tags);
            public record Owner{{number}}(long Id, string Name, string Email);
            public record Tag{{number}}(int Id, string Text);
            public class NewPet{{number}} { public required string Name { get; init; } public long OwnerId { get; init; } public List<Tag{{number}}> Tags { get; set; } }
            {{marker}} public interface IPets{{number}} { {{string.Join('\n', members)}} }
            """;
    }

    private static string Context(IEnumerable<int> clients) => $$"""
        using System.Text.Json;
        using System.Text.Json.Serialization;
        [JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
        {{string.Join('\n', clients.Select(number => $"[JsonSerializable(typeof(Pet{number})), JsonSerializable(typeof(NewPet{number}))]"))}}
        public partial class Context : JsonSerializerContext;
        """;

    private sealed class Loader : IAnalyzerAssemblyLoader
    {
        public void AddDependencyLocation(string fullPath)
        {
        }

        public Assembly LoadFromPath(string fullPath) => Assembly.LoadFrom(fullPath);
    }
}
