using System.Text.RegularExpressions;

namespace Plait.Tests;

public sealed partial class LinkTests
{
    private static readonly string Root = Prerequisites.RepositoryRoot;

    [Fact]
    public void Each_link_leads_to_a_file_and_a_heading_that_exist()
    {
        string[] pages = [.. Directory.GetFiles(Root, "*.md"), .. Directory.GetFiles(Path.Combine(Root, "docs"), "*.md"), Path.Combine(Root, "samples", "HueClient", "README.md")];
        var links = pages.SelectMany(page => LocalLink().Matches(File.ReadAllText(page)).Select(link => (Page: page, Link: link))).ToList();

        Assert.NotEmpty(links);
        Assert.Empty(links.Where(found => !Exists(found.Page, found.Link)).Select(found => $"{Path.GetFileName(found.Page)}: {found.Link}").ToList());
    }

    private static bool Exists(string page, Match link)
    {
        var file = link.Groups["file"].Value;
        var anchor = link.Groups["anchor"].Value;
        var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);

        return Path.Exists(target) && (anchor.Length == 0 || File.ReadLines(target).Any(line => line.StartsWith('#') && AnchorOf(line) == anchor));
    }

    /// <summary>As GitHub makes it.</summary>
    private static string AnchorOf(string heading) => Punctuation().Replace(heading, "").Trim().Replace(' ', '-').ToLowerInvariant();

    [GeneratedRegex(@"\]\((?<file>[\w./-]*)(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
