namespace Plait.Cli;

/// <summary>Lays an API out as files. A type that the document does not name is in the file of the one that holds it.</summary>
internal static class ApiFiles
{
    public const string Interfaces = "Apis";
    public const string Models = "Models";

    /// <summary>Some file systems count a name's bytes, and allow 255.</summary>
    private const int LongestName = 80;

    /// <summary>Gives each file's text by its path. A path is made of identifiers only, so it cannot leave the folder.</summary>
    public static SortedDictionary<string, string> Write(Api api)
    {
        var files = new SortedDictionary<string, string>(StringComparer.Ordinal);
        var names = new NameScope([]);

        Add("", api.Classes.Root, code => new RootWriter(code, api).Write());

        foreach (var client in api.Interfaces)
        {
            Add($"{Interfaces}/", client.Name, code => new InterfaceWriter(code, client).Write());
        }

        foreach (var family in api.Declarations.OrderBy(declaration => declaration.Name, StringComparer.Ordinal).GroupBy(declaration => declaration.Owner ?? declaration))
        {
            Add($"{Models}/", family.Key.Name, code => family.OrderBy(declaration => declaration != family.Key).ToList().ForEach(new DeclarationWriter(code).Write));
        }

        return files;

        void Add(string folder, string name, Action<CodeWriter> write)
        {
            var code = new CodeWriter();
            write(code);
            files[$"{folder}{names.Take(name[..Math.Min(name.Length, LongestName)])}.cs"] = code.ToFile(api.Namespace);
        }
    }
}
