using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Turns each C# block of a page into a source file. A block reads like a Program.cs: usings, statements, then types.
/// The statements become a method of the page's class Examples, named after the heading above them.
/// </summary>
public sealed class ExtractExamples : Task
{
    private static readonly Regex HeadingOrBlock =
        new Regex(@"^#+ (?<heading>[^\n]+)$|^```(?<language>\w*)\n(?<code>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline);

    private static readonly Regex Parts = new Regex(
        @"\A(?<usings>(using [\w.]+;\n)*)(?<statements>.*?)(?<types>^(\[|public |internal ).*)?\z",
        RegexOptions.Multiline | RegexOptions.Singleline);

    public ITaskItem[] Pages { get; set; }

    public string Folder { get; set; }

    [Output]
    public string[] Sources { get; set; }

    public override bool Execute()
    {
        Directory.CreateDirectory(Folder);
        Sources = Pages.SelectMany(page => Extract(page.GetMetadata("FullPath"))).ToArray();
        return true;
    }

    private static string ToName(string words) =>
        string.Concat(Regex.Split(words, @"\W+").Where(word => word.Length > 0).Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1)));

    private IEnumerable<string> Extract(string path)
    {
        var page = Path.GetFileName(Path.GetDirectoryName(path)) == "HueClient"
            ? "TutorialPage"
            : ToName(Path.GetFileNameWithoutExtension(path).ToLowerInvariant()) + "Page";

        var heading = "";

        foreach (Match match in HeadingOrBlock.Matches(File.ReadAllText(path)))
        {
            heading = match.Groups["heading"].Success ? ToName(match.Groups["heading"].Value) : heading;

            if (match.Groups["language"].Value == "csharp")
            {
                yield return Write(page, heading, Parts.Match(match.Groups["code"].Value));
                heading += "More";
            }
        }
    }

    private string Write(string page, string name, Match parts)
    {
        var path = Path.Combine(Folder, page + "." + name + ".g.cs");

        var source = string.Join(
            "\n",
            "#nullable enable",
            "#pragma warning disable CS1591",
            parts.Groups["usings"].Value,
            "namespace Plait.Docs." + page + ";",
            "public sealed partial class Examples : ExampleContext { public async Task Run" + name + "() {",
            parts.Groups["statements"].Value,
            "await Task.CompletedTask; } }",
            parts.Groups["types"].Value);

        // An unchanged file keeps its time, so that the build stays incremental.
        if (!File.Exists(path) || File.ReadAllText(path) != source)
        {
            File.WriteAllText(path, source);
        }

        return path;
    }
}
