namespace Plait.Cli;

/// <summary>One run of <c>plait import</c>.</summary>
/// <param name="Location">The document's path or URL.</param>
/// <param name="Namespace">The namespace of what is written.</param>
/// <param name="Output">The folder.</param>
internal sealed record Import(string Location, string Namespace, string Output)
{
    public const int Stale = 1;
    public const int Failed = 2;

    public string? SettingsPath { get; init; }

    public bool OnlyChecks { get; init; }

    public bool AllowsRemote { get; init; }

    public Limits Limits { get; init; } = new();

    /// <summary>Returns the exit code.</summary>
    public int Run(TextWriter output, TextWriter errors)
    {
        try
        {
            return RunSteps(line => output.WriteLine(Literals.Visible(line)));
        }
        catch (Exception error) when (error is ImportException or IOException or UnauthorizedAccessException)
        {
            errors.WriteLine($"error: {Literals.Visible(error.Message)}");
            return Failed;
        }
    }

    private static string Count(int number, string noun) => $"{number:N0} {noun}{(number == 1 ? "" : "s")}";

    private int RunSteps(Action<string> say)
    {
        CheckArguments();
        var loader = new FileLoader(Limits);
        var settings = ReadSettings(loader);

        say("Reading the document...");
        var document = new Document(Location, loader, AllowsRemote);

        say("Working out its types...");
        var api = new ApiReader(document, settings, Namespace).Read();
        var files = ApiFiles.Write(api);
        var folder = new OutputFolder(Output, Namespace, files);

        if (OnlyChecks)
        {
            folder.Changed.Concat(folder.Stale).ToList().ForEach(name => say($"  {name}"));
            var count = folder.Changed.Count + folder.Stale.Count;
            say(count == 0 ? $"{Output} is up to date." : $"{Output} is stale in {Count(count, "file")}. Run the import again without --check.");
            return count == 0 ? 0 : Stale;
        }

        say($"Writing {Count(files.Count, "file")}...");
        folder.Update();
        Summarize(api, document.Notes.Lines.ToList(), folder, say);
        return 0;
    }

    private void CheckArguments()
    {
        var isNamespace = Namespace.Split('.').All(segment => Words.IsIdentifier(segment) && !ReservedNames.IsKeyword(segment));

        if (!isNamespace)
        {
            throw new ImportException($"'{Namespace}' is no C# namespace. Give one such as Shop.Api.");
        }

        if (string.IsNullOrWhiteSpace(Location) || string.IsNullOrWhiteSpace(Output) || SettingsPath is "")
        {
            throw new ImportException("A path is empty.");
        }
    }

    private Settings ReadSettings(FileLoader loader)
    {
        var path = SettingsPath ?? Path.Combine(Output, Settings.FileName);
        return new Settings(SettingsPath is null && !File.Exists(path) ? null : loader.Load(new SourceFile(Document.AddressOf(path), path)));
    }

    private void Summarize(Api api, List<string> notes, OutputFolder folder, Action<string> say)
    {
        var methods = api.Interfaces.SelectMany(client => client.Methods).ToList();
        var paged = methods.Count(method => method.Paging is not null);
        var operations = methods.DistinctBy(method => (method.Operation, method.Route.Split('?')[0])).Count();

        say($"{Output}: {Count(folder.Changed.Count, "file")} written, {folder.Stale.Count:N0} removed.");
        say($"{Count(operations, "operation")} gave {Count(methods.Count, "method")} ({paged:N0} paged) and {Count(api.Declarations.Count, "type")}.");
        say($"Start from {Namespace}.{api.Classes.Root}.");
        say(notes.Count == 0 ? "Nothing was left untyped." : $"Left untyped or out, in {Count(notes.Count, "place")}:");
        notes.ForEach(note => say($"  {note}"));
    }
}
