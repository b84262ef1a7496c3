using System.Buffers;
using System.Text;
using System.Text.Json;
using Plait.Open;

namespace Plait;

/// <summary>
/// A typed view of JSON that keeps whatever its type does not know: an <see cref="OpenModel"/>, an <see cref="OpenUnion"/> or
/// an <see cref="OpenEnum{TSelf, TValue}"/>. Reading one runs no constructor.
/// </summary>
public abstract class OpenValue
{
    /// <summary>Whether a member called <c>error</c> is this type's own. In a stream, any other is the server's report of a failure.</summary>
    protected internal virtual bool DeclaresError => false;

    /// <summary>Gives the value as JSON, with every change that was made to it.</summary>
    /// <returns>The JSON.</returns>
    public JsonElement ToJson() => JsonElement.Parse(ToUtf8().Span, new JsonDocumentOptions { MaxDepth = OpenWriter.MaxDepth });

    /// <summary>Gives the value's JSON.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => Encoding.UTF8.GetString(ToUtf8().Span);

    /// <summary>Gives a new value its JSON. Returns the value to use, which may be of a subtype.</summary>
    /// <exception cref="JsonException">The JSON is of another kind.</exception>
    internal abstract OpenValue Load(JsonElement json);

    /// <summary>Says how well JSON fits this type, or with null that it does not.</summary>
    internal abstract int? Fit(JsonElement json, int depth);

    internal abstract void WriteTo(Utf8JsonWriter writer);

    private ReadOnlyMemory<byte> ToUtf8()
    {
        var output = new ArrayBufferWriter<byte>();

        using (var writer = new Utf8JsonWriter(output))
        {
            WriteTo(writer);
        }

        return output.WrittenMemory;
    }
}
