using Spectre.Console;

namespace HueClient;

/// <param name="Text">What it says.</param>
/// <param name="Swatch">A colour to show in front of that.</param>
/// <param name="IsDim">Whether it is played down.</param>
internal sealed record Cell(string Text, System.Drawing.Color? Swatch = null, bool IsDim = false)
{
    public static implicit operator Cell(string text) => new(text);
}

/// <summary>Rows that are a table on a terminal, and lines of tab-separated text in a pipe.</summary>
internal sealed record Listing(string[] Headings, IReadOnlyList<Cell[]> Rows)
{
    public IEnumerable<string> ToPlainLines() =>
        Rows.Select(row => row.Select(cell => Terminal.Clean(cell.Text))).Prepend(Headings).Select(cells => string.Join('\t', cells));

    /// <summary>A first cell that repeats the one above is left blank, which groups the rows.</summary>
    public Table ToTable()
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey).AddColumns(Array.ConvertAll(Headings, heading => $"[bold]{heading}[/]"));

        foreach (var (index, row) in Rows.Index())
        {
            var isRepeat = index > 0 && Rows[index - 1][0].Text == row[0].Text;
            table.AddRow(row.Select((cell, column) => Render(column == 0 && isRepeat ? "" : cell)));
        }

        return table;
    }

    private static Paragraph Render(Cell cell)
    {
        var paragraph = new Paragraph();

        if (cell.Swatch is { } swatch)
        {
            paragraph.Append("██ ", new Style(new Color(swatch.R, swatch.G, swatch.B)));
        }

        return paragraph.Append(Terminal.Clean(cell.Text), cell.IsDim ? new Style(Color.Grey) : Style.Plain);
    }
}
