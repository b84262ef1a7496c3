using System.Collections.Concurrent;
using System.Reflection.Metadata;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Plait.CompilerServices;
using Plait.Mappers;

[assembly: MetadataUpdateHandler(typeof(MapperSettings))]

namespace Plait.Mappers;

/// <summary>A client's JSON options, if mappers can follow all of them.</summary>
internal sealed class MapperSettings
{
    private const int DefaultMaxDepth = 64;

    private static volatile bool _hasCodeChanged;

    private readonly JsonSerializerOptions _options;
    private readonly Func<JsonSerializerOptions> _forReading;
    private volatile ConcurrentDictionary<JsonMapper, bool>? _retired;
    private JsonSerializerOptions? _readingOptions;
    private JsonSerializerOptions? _writingOptions;

    private MapperSettings(JsonSerializerOptions options, bool readsEnumNames, Func<JsonSerializerOptions> forReading)
    {
        _options = options;
        _forReading = forReading;
        ReadsEnumNames = readsEnumNames;
        NamingPolicy = options.PropertyNamingPolicy;
        IgnoresCase = options.PropertyNameCaseInsensitive;
        IgnoreCondition = options.DefaultIgnoreCondition;
        ReadsQuotedNumbers = options.NumberHandling == JsonNumberHandling.AllowReadingFromString;
        InfersObjects = options.Converters.Count > 0 && options.Converters.Any(converter => converter is RefitObjectConverter);
        ReadsBlankEnums = options.Converters.Count > 0 && options.Converters.Any(converter => converter is RefitEnumConverters);
        MaxDepth = options.MaxDepth == 0 ? DefaultMaxDepth : options.MaxDepth;
        ReaderOptions = ReaderOptionsOf(options);
    }

    public bool ReadsEnumNames { get; }

    public JsonNamingPolicy? NamingPolicy { get; }

    public JsonNamingPolicy? KeyPolicy => _options.DictionaryKeyPolicy;

    public JavaScriptEncoder? Encoder => _options.Encoder;

    public bool IgnoresCase { get; }

    public JsonIgnoreCondition IgnoreCondition { get; }

    public bool ReadsQuotedNumbers { get; }

    /// <summary>Whether an <see cref="object"/> is read as a primitive where it can be.</summary>
    public bool InfersObjects { get; }

    /// <summary>Whether blank text is null to a nullable enum.</summary>
    public bool ReadsBlankEnums { get; }

    public bool AllowsLateDiscriminator => _options.AllowOutOfOrderMetadataProperties;

    public int MaxDepth { get; }

    public JsonReaderOptions ReaderOptions { get; }

    public IList<JsonConverter> EnumConverters => _options.Converters;

    /// <summary>What converters are given, and may hand back to the serializer.</summary>
    public JsonSerializerOptions ReadingOptions => _readingOptions ??= HasSerializer ? _forReading() : WritingOptions;

    /// <inheritdoc cref="ReadingOptions"/>
    public JsonSerializerOptions WritingOptions => _writingOptions ??= HasSerializer ? _options : MapperResolver.AddTo(_options, this);

    /// <summary>False in a trimmed program with no context.</summary>
    public bool HasSerializer => _options.TypeInfoResolver is not null;

    /// <summary>Returns null if any option has a value that mappers do not know. The caller vouches for the resolver.</summary>
    public static MapperSettings? For(JsonSerializerOptions options, bool readsEnumNames, Func<JsonSerializerOptions> forReading) =>
        AreFollowed(options) ? new MapperSettings(options, readsEnumNames, forReading) : null;

    public static JsonReaderOptions ReaderOptionsOf(JsonSerializerOptions options) => new()
    {
        AllowTrailingCommas = options.AllowTrailingCommas,
        CommentHandling = options.ReadCommentHandling,
        MaxDepth = options.MaxDepth,
    };

    /// <summary>Called by Hot Reload. It may have changed a model, and does not run a mapper's initializers again.</summary>
    internal static void ClearCache(Type[]? _) => _hasCodeChanged = true;

    public bool Allow(JsonMapper mapper) => !HasSerializer || !(_hasCodeChanged || _retired?.ContainsKey(mapper) == true);

    /// <summary>Leaves a mapper's type to the serializer from now on.</summary>
    public void Retire(JsonMapper mapper) => (_retired ??= new())[mapper] = true;

    private static bool AreFollowed(JsonSerializerOptions options)
    {
#pragma warning disable SYSLIB0020 // The serializer still honours IgnoreNullValues.
        var followsValues = options is
        {
            AllowDuplicateProperties: true,
            IgnoreNullValues: false,
            IgnoreReadOnlyFields: false,
            IgnoreReadOnlyProperties: false,
            IncludeFields: false,
            NumberHandling: JsonNumberHandling.Strict or JsonNumberHandling.AllowReadingFromString,
            PreferredObjectCreationHandling: JsonObjectCreationHandling.Replace,
            ReferenceHandler: null,
            RespectNullableAnnotations: false,
            RespectRequiredConstructorParameters: false,
            UnknownTypeHandling: JsonUnknownTypeHandling.JsonElement,
            UnmappedMemberHandling: JsonUnmappedMemberHandling.Skip,
        };
#pragma warning restore SYSLIB0020

        return followsValues && (options.Converters.Count == 0 || options.Converters.All(IsKnown));
    }

    private static bool IsKnown(JsonConverter converter) =>
        converter is JsonStringEnumConverter or RefitEnumConverters or RefitObjectConverter
        || (converter.GetType() is { IsGenericType: true } type && type.GetGenericTypeDefinition() == typeof(JsonStringEnumConverter<>));
}
