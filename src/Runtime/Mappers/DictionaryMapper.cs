using System.Text.Json;
using Plait.CompilerServices;

namespace Plait.Mappers;

/// <summary>Maps a dictionary to an object.</summary>
/// <param name="keys">The mapper of its keys.</param>
/// <param name="values">The mapper of its values.</param>
/// <param name="create">Makes what the entries are added to.</param>
/// <param name="copy">Makes an immutable dictionary of that.</param>
internal sealed class DictionaryMapper<TDictionary, TKey, TValue>(
    JsonMapper<TKey> keys,
    JsonMapper<TValue> values,
    Func<IDictionary<TKey, TValue>>? create,
    Func<IDictionary<TKey, TValue>, TDictionary>? copy) : JsonMapper<TDictionary>
    where TDictionary : class, IEnumerable<KeyValuePair<TKey, TValue>>
    where TKey : notnull
{
    public override TDictionary Read(ref JsonInput json)
    {
        if (json.Reader.TokenType != JsonTokenType.StartObject)
        {
            return json.NullOrMismatch<TDictionary>();
        }

        var entries = create is null ? new Dictionary<TKey, TValue>() : create();

        if (entries.IsReadOnly)
        {
            throw new NotSupportedException($"The collection type '{typeof(TDictionary)}' is read-only.");
        }

        while (json.Reader.Read() && json.Reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = keys.ReadKey(ref json);
            json.Reader.Read();
            entries[key] = values.Read(ref json);
        }

        return copy is null ? (TDictionary)entries : copy(entries);
    }

    internal override void Write(JsonOutput json, TDictionary value)
    {
        if (value is null)
        {
            json.Writer.WriteNullValue();
            return;
        }

        json.StartObject();

        foreach (var entry in value)
        {
            keys.WriteKey(json, entry.Key);
            values.Write(json, entry.Value);
        }

        json.Writer.WriteEndObject();
    }
}
