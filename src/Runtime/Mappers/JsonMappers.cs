using System.ComponentModel;
using System.Reflection;
using System.Text.Json.Serialization;
using Plait.Mappers;

namespace Plait.CompilerServices;

/// <summary>For generated code: the mappers of everything but models.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JsonMappers
{
    /// <summary>Maps a string.</summary>
    public static JsonMapper<string?> Text => StringMapper.Instance;

    /// <summary>Maps a value of any type.</summary>
    public static JsonMapper<object?> Untyped() => new UntypedMapper();

    /// <summary>Maps a type by the platform's converter.</summary>
    public static JsonMapper<T> Platform<T>(JsonConverter<T> converter) => new PlatformMapper<T>(converter);

    /// <summary>Maps a number by the platform's converter.</summary>
    public static JsonMapper<T> Number<T>(JsonConverter<T> converter) => new NumberMapper<T>(converter);

    /// <summary>Maps an enum, which may name a converter.</summary>
    public static JsonMapper<T> Enum<T>(Func<JsonConverter>? converter = null)
        where T : struct, Enum => new EnumMapper<T>(converter);

    /// <summary>Maps a nullable value.</summary>
    public static JsonMapper<T?> Nullable<T>(JsonMapper<T> inner)
        where T : struct => new NullableMapper<T>(inner);

    /// <summary>Maps a type or member by the converter that its attribute names.</summary>
    /// <param name="converter">Makes the converter.</param>
    /// <param name="companions">Gives the mappers of the types that it may hand back to the serializer.</param>
    public static JsonMapper<T> Converted<T>(Func<JsonConverter> converter, Func<JsonMapper[]>? companions = null) =>
        new AttributeMapper<T>(converter, companions);

    /// <inheritdoc cref="Converted"/>
    public static JsonMapper<T?> ConvertedNullable<T>(Func<JsonConverter> converter, Func<JsonMapper[]>? companions = null)
        where T : struct => new NullableAttributeMapper<T>(converter, companions);

    /// <summary>Makes the converter that a type's attribute names, for one that generated code cannot name.</summary>
    public static JsonConverter ConverterOf(Type type)
    {
        var attribute = type.GetCustomAttribute<JsonConverterAttribute>(inherit: false)!;

        return attribute.ConverterType is { } named
            ? (JsonConverter)Activator.CreateInstance(named)!
            : attribute.CreateConverter(type) ?? throw new UnmappedException(type, "has an attribute that gives no converter");
    }

    /// <summary>Maps an array.</summary>
    public static JsonMapper<T[]> Array<T>(JsonMapper<T> items) => new ArrayMapper<T>(items);

    /// <summary>Maps memory as an array.</summary>
    public static JsonMapper<Memory<T>> Memory<T>(JsonMapper<T> items) => new MemoryMapper<Memory<T>, T>(items, static array => array, static memory => memory);

    /// <inheritdoc cref="Memory"/>
    public static JsonMapper<ReadOnlyMemory<T>> ReadOnlyMemory<T>(JsonMapper<T> items) =>
        new MemoryMapper<ReadOnlyMemory<T>, T>(items, static array => array, static memory => memory);

    /// <summary>Maps a list, or an interface that is read as one.</summary>
    public static JsonMapper<TCollection> List<TCollection, T>(JsonMapper<T> items)
        where TCollection : IEnumerable<T> => new ListMapper<TCollection, T>(items);

    /// <summary>Maps a collection that is made of its items.</summary>
    public static JsonMapper<TCollection> CopiedList<TCollection, T>(JsonMapper<T> items, Func<IEnumerable<T>, TCollection> copy)
        where TCollection : IEnumerable<T> => new CopiedListMapper<TCollection, T>(items, copy);

    /// <summary>Maps a collection that is made empty, and then added to.</summary>
    public static JsonMapper<TCollection> FilledList<TCollection, T>(JsonMapper<T> items, Func<TCollection> create)
        where TCollection : ICollection<T> => new FilledListMapper<TCollection, T>(items, create);

    /// <summary>Maps a dictionary.</summary>
    /// <param name="keys">The mapper of its keys.</param>
    /// <param name="values">The mapper of its values.</param>
    /// <param name="create">Makes what the entries are added to, if not a plain dictionary.</param>
    /// <param name="copy">Makes an immutable dictionary of that.</param>
    public static JsonMapper<TDictionary> Dictionary<TDictionary, TKey, TValue>(
        JsonMapper<TKey> keys,
        JsonMapper<TValue> values,
        Func<IDictionary<TKey, TValue>>? create = null,
        Func<IDictionary<TKey, TValue>, TDictionary>? copy = null)
        where TDictionary : class, IEnumerable<KeyValuePair<TKey, TValue>>
        where TKey : notnull => new DictionaryMapper<TDictionary, TKey, TValue>(keys, values, create, copy);
}
