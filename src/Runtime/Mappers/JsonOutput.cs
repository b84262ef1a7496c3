using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Plait.Mappers;

namespace Plait.CompilerServices;

/// <summary>For generated code: a JSON document that is being written.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct JsonOutput
{
    internal JsonOutput(Utf8JsonWriter writer, MapperSettings settings)
    {
        Writer = writer;
        Settings = settings;
    }

    internal Utf8JsonWriter Writer { get; }

    internal MapperSettings Settings { get; }

    /// <summary>Writes a member of an object, unless its ignore condition leaves it out.</summary>
    public void Write(JsonMemberName member, string? value)
    {
        if (value is null)
        {
            WriteNull(member);
            return;
        }

        CheckDepth(member);
        Writer.WriteString(member.Encoded, value);
    }

    /// <inheritdoc cref="Write(JsonMemberName, string?)"/>
    public void Write(JsonMemberName member, bool value)
    {
        if (value || !member.SkipsDefault)
        {
            CheckDepth(member);
            Writer.WriteBoolean(member.Encoded, value);
        }
    }

    /// <inheritdoc cref="Write(JsonMemberName, string?)"/>
    public void Write(JsonMemberName member, long value)
    {
        if (value != 0 || !member.SkipsDefault)
        {
            CheckDepth(member);
            Writer.WriteNumber(member.Encoded, value);
        }
    }

    /// <inheritdoc cref="Write(JsonMemberName, string?)"/>
    public void Write<T>(JsonMemberName member, T value, JsonMapper<T> mapper)
    {
        var isLeftOut = default(T) is null
            ? value is null && member.SkipsNull
            : member.SkipsDefault && EqualityComparer<T>.Default.Equals(default, value);

        if (isLeftOut)
        {
            return;
        }

        if (value is not null)
        {
            CheckDepth(member);
        }

        Writer.WritePropertyName(member.Encoded);

        try
        {
            mapper.Write(this, value);
        }
        catch (Exception error) when (MappedDocuments.NoteStep(error, member.Declared))
        {
            throw;
        }
    }

    /// <summary>Writes an object's extension data as further members, whose names no policy changes.</summary>
    public void WriteExtensions<TValue>(string member, IEnumerable<KeyValuePair<string, TValue>>? extensions, JsonMapper<TValue> values)
    {
        try
        {
            foreach (var (name, value) in extensions ?? [])
            {
                Writer.WritePropertyName(name);
                values.Write(this, value);
            }
        }
        catch (Exception error) when (MappedDocuments.NoteStep(error, member))
        {
            throw;
        }
    }

    internal void StartObject()
    {
        CheckDepth();
        Writer.WriteStartObject();
    }

    internal void StartArray()
    {
        CheckDepth();
        Writer.WriteStartArray();
    }

    private void WriteNull(JsonMemberName member)
    {
        if (!member.SkipsNull)
        {
            Writer.WriteNull(member.Encoded);
        }
    }

    private void CheckDepth(JsonMemberName? member = null)
    {
        if (Writer.CurrentDepth >= Settings.MaxDepth)
        {
            throw TooDeep(member);
        }
    }

    private JsonException TooDeep(JsonMemberName? member)
    {
        var error = new JsonException(
            $"A possible object cycle was detected: the value is nested deeper than {nameof(JsonSerializerOptions.MaxDepth)}, which is {Settings.MaxDepth}. " +
            $"To write cycles, set a {nameof(ReferenceHandler)} in ApiOptions.Json.");

        MappedDocuments.NoteStep(error, member?.Declared);
        return error;
    }
}
