using System.Text;
using System.Text.Json;

namespace Plait.Cli;

/// <summary>Reads JSON into nodes. Comments and trailing commas are passed over.</summary>
internal sealed class JsonTree(byte[] json, SourceFile file, Limits limits)
{
    private int _line = 1;
    private int _counted;

    public Node Read()
    {
        var reader = new Utf8JsonReader(json, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = int.MaxValue });

        try
        {
            reader.Read();
            var root = ReadValue(ref reader);
            reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            throw ImportException.At(file, error.LineNumber + 1 ?? _line, $"this is not valid JSON. {error.Message.Split(" LineNumber:")[0]}");
        }
    }

    /// <summary>An escape may stand for half of a surrogate pair, which the reader refuses.</summary>
    private static string TextOf(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            return Encoding.UTF8.GetString(reader.ValueSpan);
        }
    }

    private Node ReadValue(ref Utf8JsonReader reader)
    {
        _line += json.AsSpan(_counted..(int)reader.TokenStartIndex).Count((byte)'\n');
        _counted = (int)reader.TokenStartIndex;

        if (reader.CurrentDepth > limits.MaxDepth)
        {
            throw ImportException.At(file, _line, $"the document is nested over {limits.MaxDepth} deep. To allow that, raise --max-depth.");
        }

        var node = reader.TokenType switch
        {
            JsonTokenType.StartObject => new Node(NodeKind.Map, "", file, _line),
            JsonTokenType.StartArray => new Node(NodeKind.List, "", file, _line),
            JsonTokenType.String => new Node(NodeKind.String, TextOf(ref reader), file, _line),
            JsonTokenType.Number => new Node(NodeKind.Number, Encoding.UTF8.GetString(reader.ValueSpan), file, _line),
            JsonTokenType.Null => new Node(NodeKind.Null, "null", file, _line),
            _ => new Node(NodeKind.Boolean, reader.GetBoolean() ? "true" : "false", file, _line),
        };

        while (node.Kind == NodeKind.List && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            node.Add(ReadValue(ref reader));
        }

        while (node.IsMap && reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var name = TextOf(ref reader);
            reader.Read();
            node.Set(name, ReadValue(ref reader));
        }

        return node;
    }
}
