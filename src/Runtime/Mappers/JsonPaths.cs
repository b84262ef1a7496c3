using System.Buffers;
using System.Text.Json;

namespace Plait.Mappers;

/// <summary>Finds the path of an error by reading the document again, so that a sound one pays nothing for it.</summary>
internal static class JsonPaths
{
    /// <summary>A name with any of these goes in brackets.</summary>
    private static readonly SearchValues<char> Punctuation = SearchValues.Create(". '/\"[]()\t\n\r\f\b\\\u0085\u2028\u2029");

    /// <summary>Gives the path of the token that starts at an offset, or of the first fault in the syntax before that.</summary>
    /// <param name="reader">A reader before the root value, or at its first token.</param>
    /// <param name="offset">The offset.</param>
    public static string Find(Utf8JsonReader reader, long offset)
    {
        var steps = new List<Step>();

        try
        {
            for (var hasToken = reader.TokenType != JsonTokenType.None || reader.Read(); hasToken; hasToken = reader.Read())
            {
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    steps[^1].Name = NameOf(ref reader);
                }
                else if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
                {
                    steps.RemoveAt(steps.Count - 1);
                }

                if (reader.TokenStartIndex >= offset)
                {
                    break;
                }

                if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
                {
                    steps.Add(new Step(reader.TokenType == JsonTokenType.StartArray));
                }
                else if (reader.TokenType != JsonTokenType.PropertyName && steps.Count > 0)
                {
                    steps[^1].EndValue();
                }
            }
        }
        catch (JsonException)
        {
            // The steps so far lead to the fault.
        }

        return "$" + string.Concat(steps);
    }

    /// <summary>Returns null for a name that is no text, and so is itself the fault.</summary>
    private static string? NameOf(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private sealed class Step(bool isArray)
    {
        private int _index;

        public string? Name { get; set; }

        public void EndValue()
        {
            _index++;
            Name = null;
        }

        public override string ToString() => Name switch
        {
            null => isArray ? $"[{_index}]" : "",
            _ when Name.AsSpan().ContainsAny(Punctuation) => $"['{Name}']",
            _ => $".{Name}",
        };
    }
}
