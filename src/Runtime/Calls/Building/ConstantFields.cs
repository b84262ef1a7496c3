using System.Text;
using System.Text.Json;
using Plait.Buffers;
using Plait.CompilerServices;
using Plait.Open;

namespace Plait.Calls;

/// <summary>The fields of a body that its method gives a constant value.</summary>
internal sealed class ConstantFields
{
    private readonly OrderedDictionary<string, object> _values = [];

    public void Set(string name, object value) => _values[name] = value;

    public bool Contains(string name) => _values.ContainsKey(name);

    public void WriteTo(PairWriter pairs)
    {
        foreach (var (name, value) in _values)
        {
            pairs.Add(Encoding.UTF8.GetBytes(name), value);
        }
    }

    /// <summary>Rewrites a JSON object. No JSON at all counts as an empty one.</summary>
    public void WriteTo(ByteBuffer json)
    {
        var members = ReadObject(json.IsEmpty ? "{}"u8 : json.Span).EnumerateObject().Where(member => !Contains(member.Name));
        json.Clear();

        using var writer = new Utf8JsonWriter(json);
        writer.WriteStartObject();

        foreach (var member in members)
        {
            member.WriteTo(writer);
        }

        foreach (var (name, value) in _values)
        {
            writer.WritePropertyName(name);
            OpenWriter.Write(writer, value);
        }

        writer.WriteEndObject();
    }

    private static JsonElement ReadObject(ReadOnlySpan<byte> json) => json.TrimStart(" \t\r\n"u8) is [(byte)'{', ..]
        ? JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = OpenWriter.MaxDepth })
        : throw new ArgumentException("The body is no JSON object, so it cannot have the method's [BodyField].");
}
