namespace Plait.Cli;

/// <summary>What the import could not express, each with its place in the document.</summary>
internal sealed class Notes
{
    private readonly HashSet<(Node Place, string Text)> _notes = [];

    public IEnumerable<string> Lines => _notes
        .OrderBy(note => note.Place.File.Name, StringComparer.Ordinal)
        .ThenBy(note => note.Place.Line)
        .Select(note => $"{note.Place.Place}: {note.Text}");

    public void Add(Node place, string text) => _notes.Add((place, text));
}
