namespace Plait.Cli;

/// <summary>Brings a folder up to date. It touches only the files that have the tool's mark for this namespace.</summary>
internal sealed class OutputFolder(string path, string @namespace, SortedDictionary<string, string> files)
{
    private static readonly string[] Folders = ["", ApiFiles.Interfaces, ApiFiles.Models];

    /// <summary>The files that are missing, or differ in more than their line ends.</summary>
    public List<string> Changed => field ??= [.. files.Keys.Where(name => !File.Exists(At(name)) || Read(At(name)) != files[name])];

    /// <summary>The tool's files that the document no longer gives.</summary>
    public List<string> Stale => field ??=
    [
        .. from folder in Folders
           where Directory.Exists(At(folder)) && (folder.Length == 0 || !IsLink(At(folder)))
           from file in Directory.GetFiles(At(folder), "*.cs").Order(StringComparer.Ordinal)
           let name = Path.GetRelativePath(path, file).Replace('\\', '/')
           where !files.ContainsKey(name) && IsOurs(file)
           select name,
    ];

    /// <exception cref="ImportException">A user's file is in the way. Nothing has been written then.</exception>
    public void Update()
    {
        foreach (var name in Changed)
        {
            var folder = Path.GetDirectoryName(name)!;

            if ((folder.Length > 0 && (IsLink(At(folder)) || File.Exists(At(folder)))) || ((Path.Exists(At(name)) || IsLink(At(name))) && !IsOurs(At(name))))
            {
                throw new ImportException(
                    $"{At(name)} is, or is behind, a file or link that this import did not write. " +
                    $"Move it, or rename the type in {Settings.FileName}. Nothing was written.");
            }
        }

        // Where letter case does not count, a stale file may be the one that is written next.
        Stale.ForEach(name => File.Delete(At(name)));

        foreach (var name in files.Keys.Where(name => !File.Exists(At(name))).Union(Changed))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
            Write(At(name), files[name]);
        }
    }

    private static bool IsLink(string file) => new FileInfo(file).LinkTarget is not null;

    private static string Read(string file) => File.ReadAllText(file).Replace("\r\n", "\n", StringComparison.Ordinal);

    /// <summary>A file that was cut before its mark would pass for the user's.</summary>
    private static void Write(string file, string text)
    {
        var draft = $"{file}.{Path.GetRandomFileName()}";

        try
        {
            File.WriteAllText(draft, text);
            File.Move(draft, file, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private string At(string name) => Path.Combine(path, name);

    private bool IsOurs(string file) => File.Exists(file) && !IsLink(file) && File.ReadLines(file).FirstOrDefault() == CodeWriter.MarkOf(@namespace);
}
