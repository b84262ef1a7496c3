using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.Extensions.Primitives;
using Newtonsoft.Json.Linq;
using Plait.Analyzers;
using Plait.Generator;

namespace Plait.Tests;

/// <summary>One run of the compiler with the generator and the analyzers, as a user's build has them.</summary>
internal sealed record Build(GeneratorDriver Driver, Compilation Output)
{
    public const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Net.Http;
        global using System.Net.ServerSentEvents;
        global using System.Text.Json.Serialization;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Plait;
        """;

    private static readonly Type[] Libraries =
        [typeof(ApiOptions), typeof(IFormFile), typeof(StringValues), typeof(FromHeaderAttribute), typeof(BindingSource), typeof(JObject)];

    public static CSharpParseOptions ParseOptions { get; } = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    public static ImmutableArray<DiagnosticAnalyzer> Analyzers { get; } =
    [
        .. typeof(ClientAnalyzer).Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(typeof(DiagnosticAnalyzer)))
            .Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type)!),
    ];

    public static ImmutableArray<MetadataReference> References { get; } =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(path => !path.Contains(".Native", StringComparison.Ordinal))
            .Concat(Libraries.Select(type => type.Assembly.Location))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>As in the SDK, a library that was built for an older .NET is no warning.</summary>
    public static CSharpCompilationOptions Options { get; } = new(
        OutputKind.DynamicallyLinkedLibrary,
        nullableContextOptions: NullableContextOptions.Enable,
        warningLevel: 9999,
        allowUnsafe: true,
        specificDiagnosticOptions: [new("CS1701", ReportDiagnostic.Suppress)]);

    private static ISourceGenerator JsonGenerator { get; } = Assembly
        .LoadFrom(Path.Combine(AppContext.BaseDirectory, "json", "System.Text.Json.SourceGeneration.dll"))
        .GetExportedTypes()
        .Where(type => type.IsAssignableTo(typeof(IIncrementalGenerator)))
        .Select(type => ((IIncrementalGenerator)Activator.CreateInstance(type)!).AsSourceGenerator())
        .Single();

    public string GeneratedText => string.Concat(Driver.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText));

    public static CSharpCompilation Compile(string source, params MetadataReference[] references) => CSharpCompilation.Create(
        $"Test{Guid.NewGuid():N}",
        [CSharpSyntaxTree.ParseText(source, ParseOptions, "Source.cs"), CSharpSyntaxTree.ParseText(Usings, ParseOptions, "Usings.cs")],
        [.. References, .. references],
        Options);

    public static Build Run(string source, params MetadataReference[] references) => Run(Compile(source, references));

    public static Build Run(string source, string languageVersion)
    {
        Assert.True(LanguageVersionFacts.TryParse(languageVersion, out var version));
        var options = ParseOptions.WithLanguageVersion(version);
        var usings = Usings.Replace("global ", "", StringComparison.Ordinal);
        var tree = CSharpSyntaxTree.ParseText($"{usings}\n{source}", options, "Source.cs");
        return Run(Compile("").RemoveAllSyntaxTrees().AddSyntaxTrees(tree));
    }

    public static Build Run(Compilation input, GeneratorDriver? driver = null)
    {
        driver ??= CSharpGeneratorDriver.Create(
            [new ClientGenerator().AsSourceGenerator(), JsonGenerator],
            parseOptions: (CSharpParseOptions)input.SyntaxTrees.First().Options,
            driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

        driver = driver.RunGeneratorsAndUpdateCompilation(input, out var output, out var crashes);
        Assert.DoesNotContain(crashes, diagnostic => diagnostic.Id.StartsWith("CS", StringComparison.Ordinal));
        return new Build(driver, WithWarnings(output));
    }

    public static string Describe(Diagnostic diagnostic) => $"{diagnostic.Id} {diagnostic.GetMessage(CultureInfo.InvariantCulture)} at {diagnostic.Location.GetLineSpan()}";

    /// <summary>All that a user would see, less the compiler's wish for XML docs on the test's own source.</summary>
    public async Task<List<Diagnostic>> GetDiagnosticsAsync(bool isTrimmed = false)
    {
        var options = new AnalyzerOptions([], new ProjectProperties(isTrimmed ? new() { ["EnableAotAnalyzer"] = "true" } : []));
        var all = await Output.WithAnalyzers(Analyzers, options).GetAllDiagnosticsAsync();
        Assert.DoesNotContain(all, diagnostic => diagnostic.Id == "AD0001");

        return
        [
            .. all.Where(diagnostic => diagnostic.Severity > DiagnosticSeverity.Hidden)
                .Where(diagnostic => diagnostic.Id != "CS1591" || diagnostic.Location.SourceTree!.FilePath.EndsWith(".Plait.g.cs", StringComparison.Ordinal))
                .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start),
        ];
    }

    public async Task<Build> AssertCleanAsync()
    {
        var problems = (await GetDiagnosticsAsync()).Select(Describe).ToList();
        Assert.True(problems.Count == 0, $"{string.Join('\n', problems)}\n{GeneratedText}");
        return this;
    }

    public byte[] Emit()
    {
        using var image = new MemoryStream();
        var result = Output.Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)));
        return image.ToArray();
    }

    public Assembly Load() => new AssemblyLoadContext(name: null, isCollectible: true).LoadFromStream(new MemoryStream(Emit()));

    /// <summary>Generated clients turn every warning off. Here only those for obsolete members are, so that others are seen.</summary>
    private static Compilation WithWarnings(Compilation output)
    {
        foreach (var tree in output.SyntaxTrees.Where(tree => tree.FilePath.EndsWith(".Plait.g.cs", StringComparison.Ordinal)))
        {
            var text = tree.ToString().Replace("#pragma warning disable //", "#pragma warning disable CS0612, CS0618, OLD1 //", StringComparison.Ordinal);
            output = output.ReplaceSyntaxTree(tree, CSharpSyntaxTree.ParseText(text, (CSharpParseOptions)tree.Options, tree.FilePath));
        }

        return output;
    }
}
