using System.ComponentModel;
using System.Text.Json;
using Plait.Mappers;

namespace Plait.CompilerServices;

/// <summary>For generated code: the base of each model's mapper, which adds the lines for its members.</summary>
/// <typeparam name="T">The model.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ObjectMapper<T> : JsonMapper<T>
{
    private readonly SettingsCache<MemberTable> _tables;

    /// <summary>Creates the mapper, and leaves the rest until a value needs it.</summary>
    protected ObjectMapper() => _tables = new(CreateTable);

    /// <inheritdoc/>
    public sealed override T Read(ref JsonInput json)
    {
        // First, as making the table may find that the type has a converter after all.
        var table = _tables.For(json.Settings);
        return json.Reader.TokenType == JsonTokenType.StartObject ? ReadMembers(ref json, new JsonMembers(table, discriminator: null)) : json.NullOrMismatch<T>();
    }

    /// <summary>Reads the members that follow the input's place.</summary>
    internal T ReadRest(ref JsonInput json, byte[]? discriminator) => ReadMembers(ref json, new JsonMembers(_tables.For(json.Settings), discriminator));

    internal sealed override void Write(JsonOutput json, T value)
    {
        var names = _tables.For(json.Settings).ForWriting;

        if (value is null)
        {
            json.Writer.WriteNullValue();
            return;
        }

        json.StartObject();
        WriteMembers(json, names, value);
        json.Writer.WriteEndObject();
    }

    /// <summary>Writes the members of an object that has been started, and its end.</summary>
    internal void WriteRest(JsonOutput json, T value)
    {
        WriteMembers(json, _tables.For(json.Settings).ForWriting, value);
        json.Writer.WriteEndObject();
    }

    internal sealed override bool Keeps(T value, string name, MapperSettings settings) =>
        _tables.For(settings) is var table && table.Names.Any(own => own.Equals(name, StringComparison.OrdinalIgnoreCase) && table.IndexOf(own) >= 0);

    /// <summary>Says what the generator saw of the model.</summary>
    protected abstract JsonObjectShape Describe();

    /// <summary>Reads the members, and makes the model of them.</summary>
    protected virtual T ReadMembers(ref JsonInput json, JsonMembers members) => throw new UnmappedException(typeof(T), "is read where no call declares it");

    /// <summary>Writes the members.</summary>
    protected virtual void WriteMembers(JsonOutput json, JsonMemberName[] members, T value) =>
        throw new UnmappedException(typeof(T), "is written where no call declares it");

    private MemberTable CreateTable(MapperSettings settings) => Describe().ToTable(typeof(T), settings);
}
