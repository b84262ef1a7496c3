using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Plait.Buffers;
using Plait.CompilerServices;
using Plait.Mappers;

namespace Plait.Calls;

/// <summary>The JSON of one of a call's types: by its generated mapper where there is one, and else by the serializer.</summary>
internal readonly struct TypedJson<T>(JsonCodec codec, JsonMapper<T>? generated)
{
    /// <summary>Whether the JSON is an array of items.</summary>
    public bool IsList => Mapper?.IsList ?? codec.FindTypeInfo(typeof(T)) is { Kind: JsonTypeInfoKind.Enumerable };

    private JsonMapper<T>? Mapper => generated is not null && codec.MapperSettings?.Allow(generated) == true ? generated : null;

    /// <exception cref="JsonException">The text does not give a value, whatever the reason.</exception>
    public T? Read(ReadOnlySpan<byte> json)
    {
        if (Mapper is { } mapper)
        {
            try
            {
                return MappedDocuments.Read(json, mapper, codec.MapperSettings!);
            }
            catch (UnmappedException) when (codec.MapperSettings!.HasSerializer)
            {
                codec.MapperSettings.Retire(mapper);
            }
            catch (Exception error) when (error is not (JsonException or UnmappedException))
            {
                throw JsonCodec.NotMade<T>(error);
            }
        }

        return codec.Read<T>(json);
    }

    public void Write(T value, ByteBuffer output) => Write(value, output, codec.Options.WriteIndented);

    public void WriteOnOneLine(T value, ByteBuffer output) => Write(value, output, indented: false);

    /// <summary>Whether a value that was read has kept a JSON member of that name.</summary>
    public bool KeepsMember(T? value, string name) => value switch
    {
        null => false,
        OpenValue open => open.DeclaresError,
        _ => Mapper?.Keeps(value, name, codec.MapperSettings!) ?? codec.KeepsMember(value.GetType(), name),
    };

    private void Write(T value, ByteBuffer output, bool indented)
    {
        if (Mapper is { } mapper)
        {
            var start = output.Length;

            try
            {
                var writer = JsonWriters.Take(output, codec.Options, indented);
                MappedDocuments.Write(writer, value, mapper, codec.MapperSettings!);
                JsonWriters.Finish(writer);
                return;
            }
            catch (UnmappedException) when (codec.MapperSettings!.HasSerializer)
            {
                codec.MapperSettings.Retire(mapper);
                output.Truncate(start);
            }
        }

        codec.Write(value, output, indented);
    }
}
