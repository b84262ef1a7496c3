using System.Text;
using System.Text.Json;
using CsCheck;
using Plait.Streaming;

namespace Plait.Tests;

public sealed class ParserTests
{
    [Fact]
    public void The_format_cases_of_the_web_platform_tests_pass_under_every_two_way_split()
    {
        var cases = JsonElement.Parse(File.ReadAllBytes(Prerequisites.Data("sse/wpt-format.json"))).EnumerateArray().ToList();
        Assert.Equal(26, cases.Count);

        foreach (var test in cases)
        {
            var input = test.GetProperty("input_base64").GetBytesFromBase64();
            var retry = test.TryGetProperty("retry", out var value) && value.ValueKind == JsonValueKind.Number ? value.GetDouble() : (double?)null;

            var expected = test.GetProperty("events").EnumerateArray()
                .Select(@event => $"{@event.GetProperty("type")}|{@event.GetProperty("lastEventId")}|{@event.GetProperty("data")}")
                .ToList();

            for (var split = 0; split <= input.Length; split++)
            {
                var state = new EventSourceState();
                var parser = new EventStreamParser(state, int.MaxValue);

                Assert.Equal(expected, Parse(parser, [input[..split], input[split..]], () => $"{parser.EventType}|{state.GetLastEventId()}|"));
                Assert.Equal(retry, state.ReconnectionTime?.TotalMilliseconds);
            }
        }
    }

    [Theory]
    [InlineData("lines", "\uFEFF1\r\n\r\n \n\"a\"\r{\"b\":[2]}", "1", "\"a\"", "{\"b\":[2]}")]
    [InlineData("array", "\uFEFF [ 123 ,\"a,]\\\"\",{\"b\":[2,{}]},[],null\n] ", "123", "\"a,]\\\"\"", "{\"b\":[2,{}]}", "[]", "null")]
    [InlineData("values", "\uFEFF 12 \"a\"{\"b\":\n[2]}[]null\r\n3", "12", "\"a\"", "{\"b\":\n[2]}", "[]", "null", "3")]
    [InlineData("records", "\u001E12\n\u001E\u001E{\"b\":\n2}\n\u001E\"a\"", "12", "{\"b\":\n2}", "\"a\"")]
    public void Any_chunking_of_JSON_gives_the_same_items(string format, string text, params string[] expected)
    {
        var input = Bytes.Of(text);

        Seeded.Check(Gen.Int[0, input.Length].List[0, 20], cuts =>
        {
            int[] edges = [0, .. cuts.Order(), input.Length];
            ItemParser parser = format switch
            {
                "lines" => new JsonLinesParser(100),
                "array" => new JsonArrayParser(default, 100),
                _ => new JsonSequenceParser(default, hasSeparators: format == "records", 100),
            };

            Assert.Equal(expected, Parse(parser, edges.Zip(edges.Skip(1), (start, end) => input[start..end]), () => ""));
        });
    }

    [Fact]
    public void Wherever_an_answer_is_cut_it_gives_its_whole_lines_or_fails()
    {
        var input = Bytes.Of(": hi\r\nevent: a\r\ndata: 12\r\n\r\ndata: 34\n\n");
        var outcomes = new List<string>();

        for (var length = 0; length <= input.Length; length++)
        {
            var parser = new EventStreamParser(new EventSourceState(), 100) { Stray = new StrayText(isMislabelled: false) };

            try
            {
                outcomes.Add(string.Join(' ', Parse(parser, input[..length].Chunk(1), () => "")));
            }
            catch (StrayTextException)
            {
                outcomes.Add("cut");
            }
        }

        Assert.Equal(["", "cut", "12", "cut", "12 34"], outcomes.Where((outcome, index) => index == 0 || outcome != outcomes[index - 1]));
    }

    [Fact]
    public void Any_chunking_of_any_event_stream_gives_what_the_standard_says()
    {
        var name = OneOf("data: ", "data:", "data:  ", "data", "event: e", "event:e", "id: ", ":", "");
        var line = Gen.Select(name, Gen.String[Gen.Char["xy: é"], 0, 70], (start, rest) => start + rest);
        var ending = OneOf("\n", "\r", "\r\n", "\n\n", "\r\n\r\n", "\r\r");
        var stream = Gen.Select(line, ending, string.Concat).List[0, 20].Select(lines => Bytes.Of($"{string.Concat(lines)}\n"));

        Seeded.Check(Gen.Select(stream, Gen.Int[1, 300]), sample =>
        {
            var (input, chunkSize) = sample;
            var state = new EventSourceState();
            var parser = new EventStreamParser(state, int.MaxValue);

            Assert.Equal(Interpret(input.AsText()), Parse(parser, input.Chunk(chunkSize), () => $"{parser.EventType}|{state.GetLastEventId()}|"));
        });
    }

    /// <summary>WHATWG HTML §9.2.6, with no care for speed. SseParser is no model: it keeps the type of an event without data.</summary>
    private static IEnumerable<string> Interpret(string stream)
    {
        var (type, id, data) = ("", "", "");

        foreach (var line in stream.Split(["\r\n", "\r", "\n"], StringSplitOptions.None).SkipLast(1))
        {
            var parts = line.Split(':', 2);
            var value = parts is [_, var rest] ? rest[(rest.StartsWith(' ') ? 1 : 0)..] : "";

            type = parts[0] == "event" ? value : type;
            id = parts[0] == "id" ? value : id;
            data += parts[0] == "data" ? $"{value}\n" : "";

            if (line.Length == 0 && data.Length > 0)
            {
                yield return $"{(type.Length > 0 ? type : "message")}|{id}|{data[..^1]}";
            }

            (type, data) = line.Length == 0 ? ("", "") : (type, data);
        }
    }

    private static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static List<string> Parse(ItemParser parser, IEnumerable<byte[]> chunks, Func<string> prefix)
    {
        var items = new List<string>();

        foreach (var chunk in chunks)
        {
            parser.Input.Write(chunk);
            Drain();
        }

        parser.Complete();
        Drain();
        return items;

        void Drain()
        {
            while (parser.MoveNext())
            {
                items.Add(prefix() + Encoding.UTF8.GetString(parser.Data));
            }
        }
    }
}
