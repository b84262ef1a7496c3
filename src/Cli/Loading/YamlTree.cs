using System.Text.RegularExpressions;
using SharpYaml;
using SharpYaml.Events;

namespace Plait.Cli;

/// <summary>Reads the first document of a YAML file into nodes, by the core schema (YAML 1.2 §10.3). Aliases become copies.</summary>
internal sealed partial class YamlTree(string yaml, SourceFile file, Limits limits)
{
    private const string MergeKey = "<<";

    private readonly IParser _parser = Parser.CreateParser(new StringReader(yaml), maxDepth: int.MaxValue);
    private readonly Dictionary<string, Node> _anchors = [];
    private int _aliased;
    private int _line = 1;

    public Node Read()
    {
        try
        {
            Next();
            return Next() is DocumentStart ? ReadValue(Next(), depth: 0) : throw ImportException.At(file, 1, "the file is empty.");
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            throw ImportException.At(file, (error as YamlException)?.Start.Line + 1 ?? _line, $"this is not valid YAML. {error.Message.Split("): ")[^1]}");
        }
    }

    [GeneratedRegex(@"^[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Number();

    private static (NodeKind Kind, string Text) Classify(Scalar scalar) => scalar.Value switch
    {
        _ when scalar.Style != ScalarStyle.Plain || scalar.Tag == "tag:yaml.org,2002:str" => (NodeKind.String, scalar.Value),
        "" or "~" or "null" or "Null" or "NULL" => (NodeKind.Null, "null"),
        "true" or "True" or "TRUE" => (NodeKind.Boolean, "true"),
        "false" or "False" or "FALSE" => (NodeKind.Boolean, "false"),
        var text => (Number().IsMatch(text) ? NodeKind.Number : NodeKind.String, text),
    };

    private ParsingEvent Next() => _parser.MoveNext() ? _parser.Current! : throw ImportException.At(file, _line, "the file ends too early.");

    private Node ReadValue(ParsingEvent start, int depth)
    {
        _line = start.Start.Line + 1;
        CheckDepth(depth);

        var node = start switch
        {
            AnchorAlias alias when _anchors.TryGetValue(alias.Value, out var anchored) => Copy(anchored, depth),
            AnchorAlias alias => throw ImportException.At(file, _line, $"the alias *{alias.Value} has no finished anchor before it. For a cycle, use $ref."),
            Scalar scalar when Classify(scalar) is var (kind, text) => new Node(kind, text, file, _line),
            SequenceStart => ReadList(depth),
            _ => ReadMap(depth),
        };

        if (start is NodeEvent { Anchor: [_, ..] anchor })
        {
            _anchors[anchor] = node;
        }

        return node;
    }

    private Node ReadList(int depth)
    {
        var list = new Node(NodeKind.List, "", file, _line);

        while (Next() is not SequenceEnd and var start)
        {
            list.Add(ReadValue(start, depth + 1));
        }

        return list;
    }

    private Node ReadMap(int depth)
    {
        var map = new Node(NodeKind.Map, "", file, _line);

        while (Next() is not MappingEnd and var start)
        {
            var written = start as Scalar;
            var key = ReadValue(start, depth + 1);
            var value = ReadValue(Next(), depth + 1);

            if (written is not { Value: MergeKey, Style: ScalarStyle.Plain })
            {
                map.Set(written?.Value ?? key.Text, value);
                continue;
            }

            foreach (var member in value.Items.Prepend(value).SelectMany(merged => merged.Members).Where(member => map[member.Key] is null))
            {
                map.Set(member.Key, member);
            }
        }

        return map;
    }

    private Node Copy(Node original, int depth)
    {
        CheckDepth(depth);

        if (++_aliased > limits.MaxAliasedValues)
        {
            throw ImportException.At(file, _line, $"aliases stand for over {limits.MaxAliasedValues} values. To allow that, raise --max-aliased.");
        }

        var copy = new Node(original.Kind, original.Text, file, original.Line);

        foreach (var item in original.Items)
        {
            copy.Add(Copy(item, depth + 1));
        }

        foreach (var member in original.Members)
        {
            copy.Set(member.Key, Copy(member, depth + 1));
        }

        return copy;
    }

    private void CheckDepth(int depth)
    {
        if (depth > limits.MaxDepth)
        {
            throw ImportException.At(file, _line, $"the document is nested over {limits.MaxDepth} deep. To allow that, raise --max-depth.");
        }
    }
}
