using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.Buffers;

namespace Plait.Calls;

/// <summary>One member of an object on its way into a query or form.</summary>
/// <param name="Key">Its name on the wire.</param>
/// <param name="Source">The property, unless JSON made the member up, as for extension data.</param>
/// <param name="Value">Its value, or its JSON where only the serializer knows how to write it.</param>
/// <param name="DeclaredType">The type that the value is declared as.</param>
internal readonly record struct DataMember(string Key, MemberInfo? Source, object? Value, Type DeclaredType);

/// <summary>The keys and texts that the client's JSON options give, for <see cref="ApiOptions.ValuesFollowJson"/>.</summary>
internal sealed class JsonValues(JsonCodec json)
{
    /// <summary>The client's options, but for files, which are sent beside the JSON and must not be read for it.</summary>
    private readonly Lazy<JsonCodec> _codec = new(() => json.With(options =>
    {
        options.Converters.Insert(0, new FilePlaceholder());
        options.ReferenceHandler = null;
    }));

    private JsonCodec Codec => _codec.Value;

    public string ParameterKey(string name) => json.Options.PropertyNamingPolicy?.ConvertName(name) ?? name;

    public string EntryKey(string key) => json.Options.DictionaryKeyPolicy?.ConvertName(key) ?? key;

    public static JsonElement ToElement(object value) => value switch
    {
        JsonElement element => element,
        JsonDocument document => document.RootElement,
        OpenValue open => open.ToJson(),
        JsonNode node => JsonElement.Parse(node.ToJsonString()),
        _ => JsonElement.Parse(value.ToString()!),
    };

    /// <summary>Returns null for an object, an array or null.</summary>
    public static string? TextOf(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.String => element.GetString(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => element.GetRawText(),
        _ => null,
    };

    /// <summary>Returns null for a value whose JSON is no text, so that its own has to do.</summary>
    public string? TextOf(object value, string? argument)
    {
        var type = value.GetType();

        // The serializer would replace half of a surrogate pair, where it is an error.
        if (value is string text)
        {
            ValueText.Encode(text, new ByteBuffer(), argument);
        }

        // A context need not list int. And what the serializer refuses of the platform, such as an IPAddress, has a text.
        if (ValueKinds.IsPlatformType(type) && (ValueKinds.Of(value) == ValueKind.File || Codec.FindTypeInfo(type) is not { Kind: JsonTypeInfoKind.None }))
        {
            return null;
        }

        var info = Codec.TypeInfo(type);
        return info.Kind == JsonTypeInfoKind.None ? TextOf(JsonSerializer.SerializeToElement(value, info)) : null;
    }

    /// <summary>Gives the JSON of a value that a converter writes. Returns false for one that is written member by member or item by item.</summary>
    public bool TryConvert(object value, Type declared, out JsonElement element)
    {
        var info = FindInfo(value, declared);
        element = info is { Kind: JsonTypeInfoKind.None } ? JsonSerializer.SerializeToElement(value, info) : default;
        return element.ValueKind != JsonValueKind.Undefined;
    }

    public Type ItemTypeOf(object collection) => Codec.FindTypeInfo(collection.GetType())?.ElementType ?? typeof(object);

    /// <summary>What is in the JSON decides, so every option and attribute counts without being known here.</summary>
    public IEnumerable<DataMember> MembersOf(object value, Type declared)
    {
        var info = FindInfo(value, declared) ?? Codec.TypeInfo(value.GetType());
        var properties = (info.PolymorphismOptions is null ? info : Codec.FindTypeInfo(value.GetType()) ?? info).Properties;

        foreach (var written in JsonSerializer.SerializeToElement(value, info).EnumerateObject())
        {
            var property = properties.FirstOrDefault(candidate => !candidate.IsExtensionData && written.NameEquals(candidate.Name));
            var source = property?.AttributeProvider as MemberInfo;
            var rules = source is null ? null : MemberRules.Of(source);

            if (rules is not { IsHidden: true })
            {
                var isConverted = property?.Get is null || (property.CustomConverter is not null && rules?.Format is null);
                var member = isConverted ? written.Value : property!.Get!(value);
                yield return new DataMember(rules?.OwnName ?? written.Name, source, member, property?.PropertyType ?? typeof(object));
            }
        }
    }

    private JsonTypeInfo? FindInfo(object value, Type declared) =>
        declared == typeof(object) || Codec.FindTypeInfo(declared) is not { } info ? Codec.FindTypeInfo(value.GetType()) : OwnTypes.InfoOf(Codec, value, info);

    private sealed class FilePlaceholder : JsonConverter<object>
    {
        public override bool CanConvert(Type typeToConvert) =>
            typeToConvert.IsAssignableTo(typeof(Stream))
            || typeToConvert.IsAssignableTo(typeof(HttpContent))
            || typeToConvert == typeof(FileInfo)
            || typeToConvert == typeof(FileRange)
            || typeToConvert == typeof(FilePart)
            || ForeignFiles.IsContract(typeToConvert)
            || (ValueKinds.CanReflect && ForeignFiles.Include(typeToConvert));

        public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) => writer.WriteBooleanValue(true);
    }
}
