using Microsoft.CodeAnalysis;

namespace Plait.Analyzers;

/// <summary>Tells the files that source generators wrote, none of which Plait's generator could see.</summary>
internal static class GeneratorOutput
{
    private const string OurAssembly = "Plait.Generator";

    /// <summary>The compiler names each such file "folder/generator's assembly/generator's type/file", with one folder for all.</summary>
    public static Func<SyntaxTree, bool> In(Compilation compilation)
    {
        var ours = compilation.SyntaxTrees.Select(tree => Split(tree.FilePath)).FirstOrDefault(path => path is [.., OurAssembly, _, _]);
        var folder = ours?.Take(ours.Length - 3).ToList();

        return tree => folder is not null
            && Split(tree.FilePath) is var path
            && path.Length >= folder.Count + 3
            && path.Take(folder.Count).SequenceEqual(folder)
            && path[folder.Count + 1].Contains('.')
            && (folder.Count > 0 || !Path.IsPathRooted(tree.FilePath));
    }

    private static string[] Split(string path) => path.Split('/', '\\');
}
