using System.Buffers.Text;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.Mappers;

namespace Plait.CompilerServices;

/// <summary>For generated code: a JSON document that is being read.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct JsonInput
{
    internal const long Nowhere = -1;

    internal Utf8JsonReader Reader;

    /// <summary>Where the value starts that is being skipped or converted. The path of an error inside it ends there.</summary>
    internal long OpaqueStart = Nowhere;

    internal JsonInput(Utf8JsonReader reader, MapperSettings settings)
    {
        Reader = reader;
        Settings = settings;
    }

    /// <summary>The caller then makes the reader in its place, which spares a copy of some 200 bytes.</summary>
    internal JsonInput(MapperSettings settings)
    {
        Settings = settings;
    }

    /// <summary>Whether the value is null.</summary>
    public readonly bool IsNull => Reader.TokenType == JsonTokenType.Null;

    internal MapperSettings Settings { get; }

    /// <summary>
    /// Moves to the value of the object's next member that is read, and gives its index. A member for the extension data
    /// gives -1, and is left at its name. Returns false at the object's end.
    /// </summary>
    public bool NextMember(JsonMembers members, out int index)
    {
        var table = members.Table;

        while (Reader.Read() && Reader.TokenType == JsonTokenType.PropertyName)
        {
            if (members.Discriminator is { } discriminator && IsDiscriminator(discriminator))
            {
                SkipDiscriminator();
                continue;
            }

            index = table.IndexOf(ref Reader);

            if (index >= 0)
            {
                Reader.Read();
                return true;
            }

            if (index == MemberTable.Extension)
            {
                return true;
            }

            Skip();
        }

        index = 0;
        return false;
    }

    /// <summary>Passes over a value.</summary>
    public void Skip()
    {
        OpaqueStart = Reader.TokenStartIndex;
        Reader.Skip();
        OpaqueStart = Nowhere;
    }

    /// <summary>Reads a string, or null.</summary>
    public string? ReadString() => Reader.TokenType switch
    {
        // Most text is ASCII, which Latin-1 widens without first counting its characters.
        JsonTokenType.String when !Reader.ValueIsEscaped && !Reader.HasValueSequence && Ascii.IsValid(Reader.ValueSpan) => Encoding.Latin1.GetString(Reader.ValueSpan),
        JsonTokenType.String or JsonTokenType.Null => Reader.GetString(),
        _ => throw Mismatch(typeof(string)),
    };

    /// <summary>Reads true or false.</summary>
    public readonly bool ReadBoolean() => Reader.TokenType switch
    {
        JsonTokenType.True => true,
        JsonTokenType.False => false,
        _ => throw Mismatch(typeof(bool)),
    };

    /// <summary>Reads a number.</summary>
    public int ReadInt32() => Reader.TokenType == JsonTokenType.Number && Reader.TryGetInt32(out var value) ? value : ReadQuotedInt32();

    /// <inheritdoc cref="ReadInt32"/>
    public long ReadInt64() => Reader.TokenType == JsonTokenType.Number && Reader.TryGetInt64(out var value) ? value : ReadQuotedInt64();

    /// <inheritdoc cref="ReadInt32"/>
    public double ReadDouble() =>
        Reader.TokenType == JsonTokenType.Number && Reader.TryGetDouble(out var value) ? value : ReadBySerializer<double>(JsonMetadataServices.DoubleConverter);

    /// <summary>Reads a date and time.</summary>
    public DateTime ReadDateTime() =>
        Reader.TokenType == JsonTokenType.String && Reader.TryGetDateTime(out var value) ? value : throw Mismatch(typeof(DateTime));

    /// <inheritdoc cref="ReadDateTime"/>
    public DateTimeOffset ReadDateTimeOffset() =>
        Reader.TokenType == JsonTokenType.String && Reader.TryGetDateTimeOffset(out var value) ? value : throw Mismatch(typeof(DateTimeOffset));

    /// <summary>Adds the member at whose name the input is to an object's extension data.</summary>
    public void ReadExtension<TValue>(IDictionary<string, TValue> extensions, JsonMapper<TValue> values)
    {
        var name = Reader.GetString()!;
        Reader.Read();
        extensions[name] = values.Read(ref this);
    }

    /// <summary>Makes the object for a model's extension data.</summary>
    public readonly JsonObject CreateJsonObject() => new(new JsonNodeOptions { PropertyNameCaseInsensitive = Settings.IgnoresCase });

    internal static JsonException Mismatch(Type type) => new($"The JSON value could not be converted to {type}.");

    /// <summary>Judges a name in a polymorphic object, where the serializer reserves those that start with '$'.</summary>
    internal readonly bool IsDiscriminator(byte[] discriminator)
    {
        if (Reader.ValueTextEquals(discriminator))
        {
            return true;
        }

        var isReserved = Reader.ValueIsEscaped ? Reader.GetString() is ['$', ..] : Reader.ValueSpan is [(byte)'$', ..];
        return isReserved ? throw new JsonException("In a polymorphic object, no name but the type discriminator may start with '$'.") : false;
    }

    /// <summary>Gives null for null, if the type can be that.</summary>
    internal readonly T NullOrMismatch<T>() => IsNull && default(T) is null ? default! : throw Mismatch(typeof(T));

    /// <summary>For a rare value, whose rules are in the serializer and not in its converter.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    internal T ReadBySerializer<T>(JsonConverter converter)
    {
        var info = JsonMetadataServices.CreateValueInfo<T>(Settings.ReadingOptions, converter);
        return ReadBySerializer(info);
    }

    internal T ReadBySerializer<T>(JsonTypeInfo<T> info)
    {
        if (Reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            throw Mismatch(typeof(T));
        }

        try
        {
            return JsonSerializer.Deserialize(ref Reader, info)!;
        }
        catch (JsonException)
        {
            // Its path starts at this value.
            throw Mismatch(typeof(T));
        }
    }

    private int ReadQuotedInt32() =>
        IsPlainQuote() && Utf8Parser.TryParse(Reader.ValueSpan, out int value, out var length) && length == Reader.ValueSpan.Length
            ? value
            : ReadBySerializer<int>(JsonMetadataServices.Int32Converter);

    private long ReadQuotedInt64() =>
        IsPlainQuote() && Utf8Parser.TryParse(Reader.ValueSpan, out long value, out var length) && length == Reader.ValueSpan.Length
            ? value
            : ReadBySerializer<long>(JsonMetadataServices.Int64Converter);

    private readonly bool IsPlainQuote() => Settings.ReadsQuotedNumbers && Reader.TokenType == JsonTokenType.String;

    private void SkipDiscriminator()
    {
        if (!Settings.AllowsLateDiscriminator)
        {
            throw new JsonException("The type discriminator must be the first member of its object, and come only once.");
        }

        Skip();
    }
}
