using System.Text;
using System.Text.Json;

namespace Plait.Tests;

/// <summary>Makes documents that differ from a sound one by a fault or an oddity.</summary>
internal sealed class Mutations(Random random)
{
    private static readonly string[] Values =
    [
        "null", "true", "false", "0", "-0", "1", "-1", "4", "255", "256", "1.0", "1.5", "1e2", "1E400", "2147483648", "9223372036854775808",
        "123456789012345678901234567890", "\"\"", "\"a\"", "\"ab\"", "\"1\"", "\"+1\"", "\" 1\"", "\"1 \"", "\"01\"", "\"-1\"", "\"1.5\"", "\"1e2\"",
        "\"\\u0031\"", "\"NaN\"", "\"-Infinity\"", "\"true\"", "\"null\"", "\"\\ud800\"", "\"<&'\\u2028é>\"", "\"2026-02-30\"", "\"2026-01-02T03:04\"",
        "\"12:00\"", "\"AQ\"", "\"circle\"", "\"\\u0074ext\"", "\"SMOOTH\"", "[]", "[1]", "[null]", "[\"1\"]", "[[1]]", "[{}]", "{}", "{\"id\":1}",
        "{\"a\":1,\"a\":2}", "{\"a\":1,\"A\":2}", "{\"$type\":\"circle\"}", "{\"$id\":\"1\"}",
    ];

    private static readonly string[] Names =
        ["", "x", "id", "1", "a.b", "it's", "é", "$type", "$id", "$ref", "$values", "$other", "\\u0024type", "type", "Type", "op", "\\ud800", "ſize"];

    private const string Characters = "{}[]:,\"\\/ \n0-.eat";

    /// <summary>Changes one thing, so that a document has at most one fault.</summary>
    public string Of(string seed)
    {
        var root = Parse(JsonElement.Parse(seed));
        var all = root.Descendants().ToList();
        var target = Pick(all);
        var parts = Pick(all.FindAll(value => value.Parts.Count > 0) is { Count: > 0 } containers ? containers : all).Parts;
        var index = random.Next(Math.Max(parts.Count, 1));

        switch (parts.Count == 0 ? random.Next(4) : random.Next(12))
        {
            case 0:
                return Damage(seed);
            case < 4:
                target.Text = Pick(Values);
                break;
            case 4:
                parts.RemoveAt(index);
                break;
            case 5:
                parts.RemoveAll(_ => random.Next(2) == 0);
                break;
            case 6:
                parts.Insert(random.Next(parts.Count + 1), new Value(parts[index].Name, Pick(Values)));
                break;
            case 7:
                parts.Insert(random.Next(parts.Count + 1), new Value(parts[index].Name is null ? null : Pick(Names), Pick(Values)));
                break;
            case 8:
                parts.Add(parts[index]);
                break;
            case 9:
                (parts[0], parts[index]) = (parts[index], parts[0]);
                break;
            default:
                parts[index].Name = parts[index].Name is { } name ? Respell(name) : null;
                break;
        }

        return root.ToString();
    }

    private static Value Parse(JsonElement element, string? name = null) => element.ValueKind switch
    {
        JsonValueKind.Object => new(name, "{") { Parts = [.. element.EnumerateObject().Select(member => Parse(member.Value, Escape(member.Name)))] },
        JsonValueKind.Array => new(name, "[") { Parts = [.. element.EnumerateArray().Select(item => Parse(item))] },
        _ => new(name, element.GetRawText()),
    };

    private static string Escape(string name) => name.Replace("\"", "\\\"", StringComparison.Ordinal).Replace("\n", "\\n", StringComparison.Ordinal);

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private string Respell(string name) => random.Next(5) switch
    {
        0 when !name.Contains('\\', StringComparison.Ordinal) => name.ToUpperInvariant(),
        1 => char.ToUpperInvariant(name[0]) + name[1..],
        2 => $"\\u{(int)name[0]:x4}{name[1..]}",
        3 => name + "_",
        _ => Pick(Names),
    };

    private string Damage(string seed)
    {
        var at = random.Next(seed.Length);
        at -= char.IsLowSurrogate(seed[at]) ? 1 : 0;

        return random.Next(6) switch
        {
            0 => seed[..Math.Max(at, 1)],
            1 when !char.IsSurrogate(seed[at]) => seed.Remove(at, 1),
            2 => seed + Pick([" ", "\n1", "}", ",", "//"]),
            3 => seed.Insert(at, "/**/"),
            _ => seed.Insert(at, Characters[random.Next(Characters.Length)].ToString()),
        };
    }

    private sealed class Value(string? name, string text)
    {
        public string? Name { get; set; } = name;

        /// <summary>The whole value, or the bracket that starts its parts.</summary>
        public string Text { get; set; } = text;

        public List<Value> Parts { get; init; } = [];

        public IEnumerable<Value> Descendants() => Parts.SelectMany(part => part.Descendants()).Prepend(this);

        public override string ToString() => new StringBuilder(Name is null ? "" : $"\"{Name}\":")
            .Append(Text switch
            {
                "{" => $"{{{string.Join(',', Parts)}}}",
                "[" => $"[{string.Join(',', Parts)}]",
                _ => Text,
            })
            .ToString();
    }
}
