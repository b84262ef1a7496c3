using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Tests;

/// <summary>Holds the folders to their order in docs/architecture.md.</summary>
public sealed class LayeringTests
{
    [Theory]
    [InlineData("Runtime", "Buffers Threading Protocol Dialing Connections Transports Streaming Mappers Open Calls Annotations")]
    [InlineData("Declarations", "Model Rules Symbols Types Json Arguments Routes Paging Results Parameters Clients")]
    public void A_folder_uses_only_those_below_it(string project, string fromTheBottom)
    {
        var root = Path.Combine(Prerequisites.RepositoryRoot, "src", project);
        var folders = fromTheBottom.Split(' ').ToList();

        var uses = UsesIn(Compile(root))
            .Select(use => (User: FolderOf(root, use.User), Used: FolderOf(root, use.Used), use))
            .ToList();

        Assert.Equal(folders.Order(), uses.Select(use => use.User).Distinct().Order());
        Assert.DoesNotContain(uses, use => folders.IndexOf(use.Used) > folders.IndexOf(use.User));
    }

    [Fact]
    public void The_model_holds_nothing_of_the_compiler()
    {
        var files = Directory.GetFiles(Path.Combine(Prerequisites.RepositoryRoot, "src", "Declarations", "Model"));

        Assert.NotEmpty(files);
        Assert.DoesNotContain(files, file => File.ReadAllText(file).Contains("Microsoft.CodeAnalysis", StringComparison.Ordinal));
    }

    private static CSharpCompilation Compile(string root)
    {
        var trees = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Where(path => FolderOf(root, path) is not ("bin" or "obj"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), Build.ParseOptions, path))
            .Append(CSharpSyntaxTree.ParseText(Build.Usings + "global using System.Linq;", Build.ParseOptions));

        var references = Build.References
            .Where(reference => reference.Display != typeof(ApiOptions).Assembly.Location)
            .Concat(new[] { typeof(Compilation), typeof(CSharpCompilation) }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)));

        return CSharpCompilation.Create("Layers", trees, references, Build.Options);
    }

    private static IEnumerable<(string User, string Used)> UsesIn(Compilation compilation) => compilation.SyntaxTrees
        .SelectMany(tree => FilesUsedBy(compilation.GetSemanticModel(tree)).Select(used => (tree.FilePath, used)))
        .Distinct();

    private static IEnumerable<string> FilesUsedBy(SemanticModel model) => model.SyntaxTree.GetRoot()
        .DescendantNodes()
        .OfType<SimpleNameSyntax>()
        .Select(name => model.GetSymbolInfo(name).Symbol)
        .Where(symbol => symbol is not (null or INamespaceSymbol))
        .SelectMany(symbol => symbol!.OriginalDefinition.DeclaringSyntaxReferences)
        .Select(declaration => declaration.SyntaxTree.FilePath);

    private static string FolderOf(string root, string path) => Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar)[0];
}
