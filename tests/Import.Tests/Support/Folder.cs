using Plait.Cli;

namespace Plait.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Errors);

/// <summary>A temporary folder, in which the tool runs.</summary>
internal sealed class Folder : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("plait #%20");

    public string Output => At("Api");

    /// <summary>The text of each file of the output, by its path.</summary>
    public SortedDictionary<string, string> Files => new(
        Directory.Exists(Output) ? Directory.GetFiles(Output, "*", SearchOption.AllDirectories).ToDictionary(file => Path.GetRelativePath(Output, file), File.ReadAllText) : [],
        StringComparer.Ordinal);

    public static string Own(string document) => Path.Combine(Prerequisites.RepositoryRoot, "tests", "Import.Tests", "Documents", document);

    public string At(string path) => Path.Combine(_root.FullName, path);

    public string Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(path))!);
        File.WriteAllText(At(path), text);
        return At(path);
    }

    public Outcome Import(string document, params string[] flags)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var exitCode = Commands.Run(["import", document, "--namespace", "Shop", "--output", Output, .. flags], output, errors);
        return new Outcome(exitCode, output.ToString(), errors.ToString());
    }

    public string MustImport(string document, params string[] flags)
    {
        var outcome = Import(document, flags);
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        return outcome.Output;
    }

    public void Dispose() => _root.Delete(recursive: true);
}
