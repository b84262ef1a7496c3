using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using Plait.Open;

namespace Plait;

/// <summary>Describes the types of an <see cref="OpenValue"/>'s parts, so that they are read without reflection.</summary>
public static class OpenType
{
    internal const DynamicallyAccessedMemberTypes Constructors = DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.NonPublicConstructors;

    /// <summary>Describes a scalar, <see cref="JsonElement"/> or an <see cref="OpenValue"/>.</summary>
    /// <typeparam name="T">The type.</typeparam>
    /// <returns>Its description.</returns>
    /// <exception cref="NotSupportedException">The type is none of those.</exception>
    public static OpenType<T> Of<[DynamicallyAccessedMembers(Constructors)] T>() =>
        OpenType<T>.Simple ??= new(typeof(T).IsSubclassOf(typeof(OpenValue)) ? new OpenValueReader(typeof(T)) : ScalarReaders.For(typeof(T)));

    /// <summary>Describes a list of what <see cref="Of"/> takes.</summary>
    /// <typeparam name="T">The type of the items.</typeparam>
    /// <returns>Its description.</returns>
    public static OpenType<List<T>> List<[DynamicallyAccessedMembers(Constructors)] T>() => List(Of<T>());

    /// <summary>Describes a list.</summary>
    /// <typeparam name="T">The type of the items.</typeparam>
    /// <param name="items">Describes the items.</param>
    /// <returns>Its description.</returns>
    public static OpenType<List<T>> List<T>(OpenType<T> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        return (OpenType<List<T>>)(items.InList ??= new OpenType<List<T>>(new ListReader<T>(items)));
    }

    /// <summary>Describes a dictionary of what <see cref="Of"/> takes.</summary>
    /// <typeparam name="T">The type of the values.</typeparam>
    /// <returns>Its description.</returns>
    public static OpenType<Dictionary<string, T>> Map<[DynamicallyAccessedMembers(Constructors)] T>() => Map(Of<T>());

    /// <summary>Describes a dictionary.</summary>
    /// <typeparam name="T">The type of the values.</typeparam>
    /// <param name="values">Describes the values.</param>
    /// <returns>Its description.</returns>
    public static OpenType<Dictionary<string, T>> Map<T>(OpenType<T> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return (OpenType<Dictionary<string, T>>)(values.InMap ??= new OpenType<Dictionary<string, T>>(new MapReader<T>(values)));
    }
}

/// <summary>Says how JSON is read as one type. <see cref="OpenType"/> makes these.</summary>
/// <typeparam name="T">The type.</typeparam>
public sealed class OpenType<T>
{
    internal OpenType(ValueReader reader)
    {
        Reader = reader;
    }

    internal static OpenType<T>? Simple { get; set; }

    internal ValueReader Reader { get; }

    /// <summary>An OpenType of a list of these. To say so would make this type's instantiations endless, which Native AOT refuses.</summary>
    internal object? InList { get; set; }

    internal object? InMap { get; set; }

    /// <summary>Reads JSON, which the value may go on to use.</summary>
    /// <param name="json">The JSON.</param>
    /// <returns>The value, or for null the default one.</returns>
    /// <exception cref="JsonException">The JSON is of another type.</exception>
    public T Read(JsonElement json) => json.ValueKind == JsonValueKind.Null && typeof(T) != typeof(JsonElement) ? default! : (T)Reader.Read(json.Clone())!;

    /// <summary>A collection is written back from its items, so a null must not turn into 0.</summary>
    internal T ReadItem(JsonElement json) => json.ValueKind == JsonValueKind.Null && default(T) is not null ? (T)Reader.Read(json)! : Read(json);
}
