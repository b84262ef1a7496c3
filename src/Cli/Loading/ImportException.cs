namespace Plait.Cli;

/// <summary>A fault in the input, with a message for the user that says where it is.</summary>
internal sealed class ImportException(string message) : Exception(message)
{
    public static ImportException At(Node node, string problem) => new($"{node.Place}: {problem}");

    public static ImportException At(SourceFile file, long line, string problem) => new($"{file.Name}, line {line}: {problem}");
}
