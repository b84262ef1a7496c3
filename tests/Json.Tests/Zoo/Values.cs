using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Plait.Tests.Zoo;

public sealed record Numbers(byte A, sbyte B, short C, ushort D, int E, uint F, long G, ulong H, Int128 I, UInt128 J, Half K, float L, double M, decimal N);

public sealed record Texts(string? Text, char Letter, bool Flag, Guid Id, Uri? Link, Version? Version, byte[]? Bytes, ReadOnlyMemory<byte> View, Memory<byte> Room);

public sealed record Times(DateTime At, DateTimeOffset Local, DateOnly Day, TimeOnly Time, TimeSpan Length);

public sealed record Nullables(int? A, long? B, bool? C, double? D, decimal? E, Guid? F, DateTime? G, DateTimeOffset? H, Point? I, JsonElement? J);

public sealed record Untyped(JsonElement Element, JsonNode? Node, JsonObject? Map, JsonArray? List, JsonValue? Value, JsonDocument? Document, object? Anything);

public sealed record Lists(
    int[]? Array,
    List<string?>? List,
    IList<Point>? Interface,
    ICollection<long?>? Collection,
    IEnumerable<double>? Sequence,
    IReadOnlyList<Pet?>? ReadOnly,
    IReadOnlyCollection<bool>? Counted,
    int[][]? Jagged,
    List<List<decimal>>? Nested,
    List<byte>? Bytes,
    List<KeyValuePair<string, int>>? Pairs);

public sealed record OtherLists(
    HashSet<string>? Set,
    ISet<int>? SetInterface,
    SortedSet<int>? Sorted,
    LinkedList<int>? Linked,
    Queue<int>? Queue,
    Stack<int>? Stack,
    Collection<string>? Collection,
    ObservableCollection<int>? Observable,
    Labels? Subclass,
    ImmutableList<int>? Immutable,
    IImmutableList<string>? ImmutableInterface,
    ImmutableHashSet<int>? ImmutableSet,
    ImmutableSortedSet<int>? ImmutableSorted,
    ImmutableArray<bool>? MaybeArray);

public sealed record Frozen(ImmutableArray<string> Items);

public sealed class Labels : List<string>;

public sealed class Counts : Dictionary<string, int>;

public sealed record Maps(
    Dictionary<string, int>? Plain,
    IDictionary<string, Pet?>? Interface,
    IReadOnlyDictionary<string, List<int>>? ReadOnly,
    Dictionary<int, string?>? ByNumber,
    Dictionary<Guid, bool>? ById,
    Dictionary<DateOnly, double>? ByDay,
    Dictionary<Coat, int>? ByName,
    SortedDictionary<string, long?>? Sorted,
    ConcurrentDictionary<int, int>? Concurrent,
    ImmutableDictionary<int, string>? Immutable,
    ImmutableSortedDictionary<string, int>? ImmutableSorted,
    Counts? Subclass,
    Dictionary<string, JsonElement>? Elements);

[JsonConverter(typeof(JsonStringEnumConverter<Coat>))]
public enum Coat
{
    Smooth,
    [JsonStringEnumMemberName("wire-haired")]
    Wiry,
}

[Flags]
[JsonConverter(typeof(JsonStringEnumConverter))]
public enum Tricks
{
    None = 0,
    Sit = 1,
    RollOver = 2,
}

[JsonConverter(typeof(SnakeCaseEnums))]
public enum Stage
{
    NotStarted,
    InProgress,
}

public enum Size : byte
{
    Small,
    ExtraLarge = 200,
}

public sealed class SnakeCaseEnums() : JsonStringEnumConverter<Stage>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false);

public sealed record NamedEnums(
    Coat Coat,
    Coat? Maybe,
    Tricks Tricks,
    Stage Stage,
    List<Coat>? Coats,
    [property: JsonConverter(typeof(JsonStringEnumConverter))] Size Size,
    [property: JsonConverter(typeof(JsonStringEnumConverter))] DayOfWeek? Day);

public sealed record PlainEnums(Size Size, DayOfWeek? Day, List<Size>? Sizes, Dictionary<Size, int>? BySize, Size Chosen = Size.ExtraLarge);
