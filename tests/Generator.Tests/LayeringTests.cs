using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Tests;

public sealed class LayeringTests
{
    private static readonly string Root = Path.Combine(Prerequisites.RepositoryRoot, "src", "Runtime");

    /// <summary>From the bottom up, as docs/architecture.md has them.</summary>
    private static readonly List<string> Folders = ["Buffers", "Threading", "Protocol", "Dialing", "Connections", "Transports", "Streaming", "Calls", "Annotations"];

    [Fact]
    public void A_folder_of_the_runtime_uses_only_those_below_it()
    {
        var trees = Directory.GetFiles(Root, "*.cs", SearchOption.AllDirectories)
            .Where(path => FolderOf(path) is not ("bin" or "obj"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), Build.ParseOptions, path))
            .ToList();

        var usings = CSharpSyntaxTree.ParseText(Build.Usings + "global using System.Linq;", Build.ParseOptions);
        var platform = Build.References.Where(reference => reference.Display != typeof(ApiOptions).Assembly.Location);
        var runtime = CSharpCompilation.Create("Runtime", [.. trees, usings], platform, Build.Options);
        var uses = trees.SelectMany(tree => FilesUsedBy(runtime.GetSemanticModel(tree)).Select(used => (User: tree.FilePath, Used: used))).Distinct().ToList();

        Assert.Equal(Folders.Order(), uses.Select(use => FolderOf(use.User)).Distinct().Order());
        Assert.DoesNotContain(uses, use => Folders.IndexOf(FolderOf(use.Used)) > Folders.IndexOf(FolderOf(use.User)));
    }

    private static IEnumerable<string> FilesUsedBy(SemanticModel model) => model.SyntaxTree.GetRoot()
        .DescendantNodes()
        .OfType<SimpleNameSyntax>()
        .Select(name => model.GetSymbolInfo(name).Symbol)
        .Where(symbol => symbol is not (null or INamespaceSymbol))
        .SelectMany(symbol => symbol!.OriginalDefinition.DeclaringSyntaxReferences)
        .Select(declaration => declaration.SyntaxTree.FilePath);

    private static string FolderOf(string path) => Path.GetRelativePath(Root, path).Split(Path.DirectorySeparatorChar)[0];
}
