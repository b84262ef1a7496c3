using System.Text;

namespace Plait.Tests;

/// <summary>The command: its input, its settings and its folder.</summary>
public sealed class ToolTests : IDisposable
{
    private static readonly string Zoo = Folder.Own("zoo.yaml");

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Text_from_a_document_stays_text_and_no_flaw_stops_the_rest()
    {
        var output = _folder.MustImport(Folder.Own("hostile.yaml"));

        var assembly = await Compiler.BuildAsync(_folder.Files);

        Assert.Equal(9, assembly.GetExportedTypes().Where(type => type.IsInterface).Sum(type => type.GetMethods().Length));
        Assert.Equal([_folder.Output], Directory.GetFileSystemEntries(_folder.At("")));
        Assert.All(_folder.Files.Keys, path => Assert.Matches(@"^(Apis.|Models.)?\w+\.cs$", path));
        Assert.Contains("hostile.yaml, line 20 (#/paths/~1a b~1{class}", output, StringComparison.Ordinal);
        Assert.Contains("missing.yaml: there is no such file.", output, StringComparison.Ordinal);
        Assert.Contains("https://a.example/never.yaml is remote. To fetch it, pass --allow-remote.", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "line 1: the file is empty")]
    [InlineData("<html>\n</html>", "line 1: this is no OpenAPI document")]
    [InlineData("# A comment\n\nname: pets", "line 3: this is no OpenAPI document")]
    [InlineData("info: {}\nopenapi: 4.0.0", "line 2: the version is not one")]
    [InlineData("openapi: 3.0.0\npaths: []", "line 2: 'paths' must be an object")]
    [InlineData("{\n\"openapi\": \"3.0.0\"\n\"paths\": {}}", "line 3: this is not valid JSON")]
    [InlineData("{\n\"openapi\": \"3.0.0\",\n\"paths\": {", "line 3: this is not valid JSON")]
    [InlineData("openapi: 3.0.0\npaths:\n  a: b: c", "line 3: this is not valid YAML")]
    [InlineData("openapi: 3.0.0\npaths: &a { b: *a }", "line 2: the alias *a has no finished anchor")]
    public void What_is_no_document_gets_its_line_and_cause(string text, string message) =>
        AssertFails(_folder.Import(_folder.Write("api.yaml", text)), $"error: api.yaml, {message}");

    [Fact]
    public async Task What_only_looks_like_a_frameworks_file_link_or_offset_is_not_taken_for_one()
    {
        _folder.MustImport(_folder.Write("api.yaml", """
            openapi: 3.0.3
            paths:
              /scan:
                get:
                  operationId: scan
                  responses: {200: {content: {application/json: {schema: {$ref: '#/components/schemas/FileResult'}}}}}
              /things:
                get:
                  operationId: things
                  parameters: [{name: cursor, in: query, schema: {type: string}}]
                  responses: {200: {content: {application/json: {schema: {properties: {href: {type: string}, next: {type: string}, items: {type: array, items: {type: string}}}}}}}}
              /logs:
                get:
                  operationId: logs
                  parameters: [{name: from, in: query, description: Unix time, schema: {type: integer, default: 0}}, {name: limit, in: query, schema: {type: integer}}]
                  responses: {200: {content: {application/json: {schema: {properties: {total: {type: integer}, items: {type: array, items: {type: string}}}}}}}}
            components:
              schemas:
                FileResult: {properties: {verdict: {type: string}}}
            """));

        var methods = (await Compiler.BuildAsync(_folder.Files)).GetExportedTypes().Where(type => type.IsInterface).SelectMany(type => type.GetMethods()).ToDictionary(method => method.Name);

        Assert.Equal("FileResult", methods["Scan"].ReturnType.GenericTypeArguments[0].Name);
        Assert.True(methods["ThingsPaged"].GetParameters()[0].IsDefined(typeof(PageTokenAttribute), inherit: false));
        Assert.DoesNotContain("LogsPaged", methods.Keys);
    }

    [Fact]
    public void Each_stage_of_an_import_is_announced() =>
        Assert.Matches(@"(?s)Reading the document.*Working out its types.*Writing \d+ files", _folder.MustImport(Zoo));

    [Fact]
    public void Size_depth_and_aliases_have_limits()
    {
        var laughs = string.Concat(Enumerable.Range(1, 30).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n"));

        AssertFails(_folder.Import(_folder.Write("a.yaml", $"a0: &a0 x\n{laughs}")), "raise --max-aliased");
        AssertFails(_folder.Import(_folder.Write("b.json", new string('[', 100_000))), "raise --max-depth");
        AssertFails(_folder.Import(_folder.Write("c.yaml", $"a: {new string('[', 100_000)}")), "raise --max-depth");
        AssertFails(_folder.Import(_folder.Write("d.yaml", new string('#', 2_000_000)), "--max-size", "1"), "raise --max-size");
        AssertFails(_folder.Import(_folder.At("none.yaml")), "none.yaml: there is no such file");
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void An_encoding_or_CRLF_changes_nothing(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(_folder.At("other.yaml"), [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(File.ReadAllText(Zoo).ReplaceLineEndings("\r\n"))]);

        _folder.MustImport(Zoo);

        Assert.Equal(0, _folder.Import(_folder.At("other.yaml"), "--check").ExitCode);
    }

    [Fact]
    public void A_small_change_gives_a_small_diff_which_a_check_finds()
    {
        _folder.MustImport(Zoo);
        var before = _folder.Files;
        var changed = _folder.Write("zoo.yaml", File.ReadAllText(Zoo).Replace("barks: {", "size: { enum: [s, m] }, barks: {", StringComparison.Ordinal));

        var check = _folder.Import(changed, "--check");
        Assert.Equal((1, true), (check.ExitCode, check.Output.Contains("Models/Dog.cs", StringComparison.Ordinal)));
        Assert.Equal(before, _folder.Files);

        _folder.MustImport(changed);
        var (path, text) = Assert.Single(_folder.Files.Except(before));
        Assert.Empty(before[path].Split('\n').Except(text.Split('\n')));
    }

    [Fact]
    public void Only_its_own_files_are_replaced_or_removed()
    {
        _folder.Write("Api/Models/Pet.cs", "// Mine");
        AssertFails(_folder.Import(Zoo), "Nothing was written");
        Assert.Equal(["// Mine"], _folder.Files.Values);

        File.Move(_folder.At("Api/Models/Pet.cs"), _folder.At("Api/Models/Pet.Mine.cs"));
        _folder.MustImport(Zoo);
        _folder.MustImport(Folder.Own("legacy.json"));

        Assert.Equal(["Note.cs", "Pet.Mine.cs", "PutNotesByIdScanForm.cs"], Directory.GetFiles(_folder.At("Api/Models")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task A_remote_reference_is_fetched_only_when_asked_for_and_reads_no_local_file()
    {
        await using var server = await Recorder.StartAsync();
        var local = new Uri(Folder.Own("parts/note.yaml")).AbsoluteUri;
        var document = _folder.Write("api.yaml", $"openapi: 3.0.0\ncomponents: {{ schemas: {{ Far: {{ $ref: '{server.Address}far.yaml' }} }} }}");
        server.Answer($"properties: {{ note: {{ $ref: '{local}' }} }}", "application/yaml");

        _folder.MustImport(document);
        Assert.Empty(server.Requests);

        Assert.Contains("is to no file that may be read", _folder.MustImport(document, "--allow-remote"), StringComparison.Ordinal);
        Assert.Contains("public JsonElement? Note", _folder.Files[Path.Combine("Models", "Far.cs")], StringComparison.Ordinal);
    }

    /// <summary>Version 1 of the format, which every later tool must read.</summary>
    [Fact]
    public async Task Settings_pick_rename_and_correct()
    {
        _folder.Write("Api/plait.json", """
            {
              "version": 1,
              "name": "Park",
              "tags": ["pets"],
              "paths": ["/log"],
              "types": { "Pet": "Animal", "PetsScrollRequest": "Search" },
              "operations": {
                "listPets": { "name": "All", "paging": { "items": "data", "token": "cursor", "nextFromItem": "name" } },
                "POST /pets/scroll": { "paging": false, "response": true }
              }
            }
            """);

        _folder.MustImport(Zoo);
        var assembly = await Compiler.BuildAsync(_folder.Files.Where(file => file.Key.EndsWith(".cs", StringComparison.Ordinal)));
        var pets = assembly.GetType("Shop.IPetsApi")!;

        Assert.Equal(["Access", "Pets", "Streams"], assembly.GetType("Shop.ParkApi")!.GetProperties().Select(property => property.Name));
        Assert.Equal(("Animal", null), (assembly.GetType("Shop.Dog")!.BaseType!.Name, assembly.GetType("Shop.Filter")));
        Assert.Equal("Name", Assert.Single(pets.GetMethod("AllPaged")!.GetCustomAttributes(false).OfType<PagedAttribute>()).NextFromItem);
        Assert.Equal(("Search", null), (pets.GetMethod("Scroll")!.GetParameters()[0].ParameterType.Name, pets.GetMethod("ScrollPaged")));
        Assert.Equal("ApiResponse`1", pets.GetMethod("Scroll")!.ReturnType.GenericTypeArguments[0].Name);
    }

    [Theory]
    [InlineData("""{ "version": 2 }""", "Update the tool")]
    [InlineData("""{ "tag": [] }""", "(#/tag): there is no such setting")]
    [InlineData("""{ "tags": ["pest"] }""", "'pest' matches nothing")]
    [InlineData("""{ "types": { "Pest": "A" } }""", "'Pest' matches nothing")]
    [InlineData("""{ "types": { "Pet": "../A" } }""", "a name is letters and digits")]
    [InlineData("""{ "operations": { "listPets": { "paging": { "token": "cursor", "next": "meta.next" } } } }""", "'meta.next' is not a token in the result")]
    public void A_slip_in_the_settings_is_an_error(string settings, string message) => AssertFails(_folder.Import(Zoo, "--settings", _folder.Write("s.json", settings)), message);

    private static void AssertFails(Outcome outcome, string message)
    {
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(2, outcome.ExitCode);
    }
}
