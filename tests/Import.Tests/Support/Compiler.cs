using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Plait.Analyzers;
using Plait.Generator;

namespace Plait.Tests;

/// <summary>Builds imported code as the strictest project would: with XML docs, for Native AOT, with no implicit usings and no warning.</summary>
internal static class Compiler
{
    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(path => !path.Contains(".Native", StringComparison.Ordinal))
            .Append(typeof(ApiOptions).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static async Task<Assembly> BuildAsync(IEnumerable<KeyValuePair<string, string>> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Value, ParseOptions, file.Key));
        var input = CSharpCompilation.Create($"Imported{Guid.NewGuid():N}", trees, References, new(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999));
        CSharpGeneratorDriver.Create([new ClientGenerator().AsSourceGenerator()], parseOptions: ParseOptions).RunGeneratorsAndUpdateCompilation(input, out var output, out var crashes);

        using var image = new MemoryStream();
        var options = new AnalyzerOptions([], new ProjectProperties(new() { ["EnableAotAnalyzer"] = "true" }));
        var findings = await output.WithAnalyzers([new ClientAnalyzer()], options).GetAnalyzerDiagnosticsAsync();
        var faults = crashes.Concat(findings).Concat(output.Emit(image).Diagnostics).Where(found => found.Severity >= DiagnosticSeverity.Warning).ToList();

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20)));
        image.Position = 0;
        return new AssemblyLoadContext(name: null, isCollectible: true).LoadFromStream(image);
    }

    /// <summary>Runs the body of a method that has <c>address</c> and <c>options</c>, and gives what it returns.</summary>
    public static async Task<string> RunAsync(Folder folder, Uri address, ApiOptions options, string statements)
    {
        var program = $$"""
            #nullable enable
            using System;
            using System.IO;
            using System.Linq;
            using System.Threading.Tasks;
            using Plait;
            using Shop;
            static class Program { public static async Task<string> Run(Uri address, ApiOptions options) { {{statements}} } }
            """;

        var assembly = await BuildAsync(folder.Files.Append(new("Program.cs", program)));
        return await (Task<string>)assembly.GetType("Program")!.GetMethod("Run")!.Invoke(null, [address, options])!;
    }
}
