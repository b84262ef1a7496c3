using System.Globalization;
using System.Text.Json;
using Spectre.Console;

namespace HueClient;

/// <summary>Where the program talks. Text from a bridge goes through <see cref="Clean"/>, and never through a markup parser.</summary>
/// <param name="input">Standard input.</param>
/// <param name="output">Standard output.</param>
/// <param name="error">Standard error.</param>
/// <param name="rich">The console behind the output, or null if that is a pipe or a file.</param>
internal sealed class Terminal(TextReader input, TextWriter output, TextWriter error, IAnsiConsole? rich)
{
    public static Terminal System => new(Console.In, Console.Out, Console.Error, Console.IsOutputRedirected ? null : AnsiConsole.Console);

    public TextReader Input => input;

    public TextWriter Output => output;

    public TextWriter Error => error;

    public IAnsiConsole? Rich => rich;

    /// <summary>Replaces whatever could steer a terminal, break a line or reorder the text around it.</summary>
    public static string Clean(string text) => string.Concat(text.Select(character => IsUnsafe(character) ? '\uFFFD' : character));

    public void Say(string line = "") => output.WriteLine(Clean(line));

    public void Warn(string line) => error.WriteLine($"Warning: {Clean(line)}");

    public void Complain(string message, IEnumerable<string> details)
    {
        foreach (var line in details.Select(detail => $"  {detail}").Prepend(message))
        {
            error.WriteLine(Clean(line));
        }
    }

    /// <summary>Writes one line. The serializer escapes every control character.</summary>
    public void WriteJson(object value) => output.WriteLine(JsonSerializer.Serialize(value, typeof(object), OutputJson.Default));

    public void Show(Listing listing)
    {
        if (rich is not null)
        {
            rich.Write(listing.ToTable());
            return;
        }

        foreach (var line in listing.ToPlainLines())
        {
            output.WriteLine(line);
        }
    }

    private static bool IsUnsafe(char character) =>
        char.GetUnicodeCategory(character) is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        || character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
