using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Plait.Mappers;

namespace Plait.CompilerServices;

/// <summary>For generated code: reads and writes one type as System.Text.Json does, without its serializer.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class JsonMapper
{
    internal abstract Type Type { get; }

    /// <summary>Whether the JSON is an array of items.</summary>
    internal virtual bool IsList => false;

    /// <summary>Lets the serializer use this mapper, where it has no reflection.</summary>
    internal abstract JsonTypeInfo ToTypeInfo(JsonSerializerOptions options, MapperSettings settings);
}

/// <inheritdoc/>
/// <typeparam name="T">The type that is read and written.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class JsonMapper<T> : JsonMapper
{
    internal sealed override Type Type => typeof(T);

    /// <summary>Reads the value at whose first token the input is, and leaves the input at its last.</summary>
    public abstract T Read(ref JsonInput json);

    /// <summary>Writes a value, which may be null.</summary>
    internal abstract void Write(JsonOutput json, T value);

    /// <summary>Whether the value is null to the nullable form of this type.</summary>
    internal virtual bool IsNull(ref JsonInput json) => json.IsNull;

    /// <summary>Reads the key of a dictionary's entry.</summary>
    internal virtual T ReadKey(ref JsonInput json) => throw new UnmappedException(typeof(T), "is the key of a dictionary");

    internal virtual void WriteKey(JsonOutput json, T key) => throw new UnmappedException(typeof(T), "is the key of a dictionary");

    /// <summary>Whether a value that was read has kept a member of that name. A dictionary or a converter is trusted to.</summary>
    internal virtual bool Keeps(T value, string name, MapperSettings settings) => true;

    internal override JsonTypeInfo ToTypeInfo(JsonSerializerOptions options, MapperSettings settings) =>
        JsonMetadataServices.CreateValueInfo<T>(options, new MapperConverter<T>(this, settings));
}
