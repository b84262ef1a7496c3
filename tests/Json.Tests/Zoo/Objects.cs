using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

#pragma warning disable CA1044, CA1051, CA1710, CA1822, CS0649, IDE0044, IDE0051 // Fields and members that only a serializer uses are under test.

namespace Plait.Tests.Zoo;

public sealed record Pet(int Id, string Name);

public record struct Point(int X, int Y);

public readonly record struct Span(int From, int To);

public sealed record Empty;

public sealed record Node(int Value, Node? Next, List<Node>? Children);

public sealed record Page<T>(IReadOnlyList<T> Items, T? First)
    where T : class, IEquatable<T>
{
    public T? Last { get; init; }

    public int Total { get; init; } = -1;
}

public sealed class Box<TKey, TValue>
{
    public required TKey Key { get; init; }

    public TValue? Value { get; set; }

    public Inner<long>? Part { get; set; }

    public sealed class Inner<TOther>
    {
        public TKey? Key { get; init; }

        public TOther? Other { get; init; }
    }
}

public sealed class Defaults
{
    public string Name { get; init; } = "unnamed";

    public int Retries { get; set; } = 3;

    public List<string> Tags { get; init; } = ["new"];

    public List<int> Fixed { get; } = [1];

    public int Hidden { get; private set; } = 7;

    public string Computed => $"{Name}!";
}

public sealed record Optional(int Id, string Name = "none", double Ratio = 0.5, decimal Price = 1.25m, long? Count = 9, char Mark = '\'', DateTime At = default);

public sealed class Demanding
{
    public required string Name { get; init; }

    public required int Age { get; set; }

    [JsonRequired]
    public bool Agreed { get; set; }

    public string Note { get; init; } = "-";
}

public sealed record DemandingRecord([property: JsonRequired] int Id)
{
    public required string Name { get; init; }

    public string Note { get; init; } = "-";
}

public sealed class Satisfied
{
    [SetsRequiredMembers]
    public Satisfied() => Name = "set";

    public required string Name { get; init; }
}

public struct Started
{
    public Started() => Count = 5;

    public int Count { get; init; }

    public required string? Name { get; set; }
}

public readonly struct Built
{
    [JsonConstructor]
    public Built(int width) => Width = width;

    public int Width { get; }

    public int Height { get; init; }
}

public sealed class Chosen
{
    public Chosen() => Way = "empty";

    [JsonConstructor]
    private Chosen(int id, string? secret)
    {
        Id = id;
        Secret = secret;
        Way = "marked";
    }

    public int Id { get; }

    [JsonIgnore]
    public string? Secret { get; }

    public string Way { get; }
}

public sealed class Checked(int age)
{
    public int Age { get; } = age >= 0 ? age : throw new ArgumentOutOfRangeException(nameof(age));
}

/// <summary>Its log shows in which order, and how often, members were set.</summary>
public sealed class Watched(int id)
{
    private string _log = "";

    public int Id => id;

    public int First { get => 0; set => _log += $"first={value};"; }

    public required int Second { get => 0; init => _log += $"second={value};"; }

    public string Log => _log;
}

public sealed class Attributed
{
    [JsonInclude]
    public int Field;

    public int Unseen = 4;

    [JsonInclude]
    public readonly int Constant = 2;

    [JsonInclude]
    [JsonPropertyName("_secret")]
    private string? _secret;

    [JsonPropertyName("first name")]
    [JsonPropertyOrder(2)]
    public string? Name { get; set; }

    [JsonPropertyOrder(-1)]
    public int URLValue { get; set; }

    [JsonPropertyName("$ref\"<\n")]
    public int Odd { get; set; }

    [JsonIgnore]
    public Stream? Never { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? UnlessNull { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Point UnlessDefault { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double UnlessZero { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Always { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenReading)]
    public int Outgoing { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public int Incoming { get; set; }

    [JsonInclude]
    public int Guarded { get; private set; }

    public int @class { get; set; }

    [JsonInclude]
    internal int Internal { get; set; }

    [JsonInclude]
    private int Private { get; set; }

    public int this[int index] => index + _secret!.Length;
}

public sealed record Accented(int Größe, [property: JsonPropertyName("ÉTÉ")] int Summer, int Plain);

public class Animal
{
    public string? Name { get; init; }

    public virtual int Legs { get; set; }

    public virtual string? Sound { get; set; }

    [JsonPropertyName("kind_name")]
    public virtual string? Kind { get; set; }

    public long Age { get; set; }
}

public sealed class Bird : Animal
{
    public bool Flies { get; set; }

    public override int Legs { get; set; } = 2;

    [JsonIgnore]
    public override string? Sound { get; set; }

    public override string? Kind { get; set; }

    public new string? Age { get; set; }
}

public sealed class Extended
{
    public int Id { get; set; }

    public int Twice => 2 * Id;

    [JsonIgnore]
    public int Secret { get; set; }

    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Rest { get; set; }
}

public sealed record ExtendedRecord(int Id)
{
    public string Note { get; init; } = "-";

    [JsonExtensionData]
    public IDictionary<string, object?> Rest { get; init; } = new SortedDictionary<string, object?>(StringComparer.Ordinal);
}

public sealed class ExtendedByNode
{
    public int Id { get; set; }

    [JsonExtensionData]
    public JsonObject? Rest { get; set; }
}

public partial class Split
{
    public int Left { get; init; }
}

public partial class Split
{
    [JsonPropertyName("r")]
    public string? Right { get; set; }
}

public sealed class Embedded : EventArgs
{
    public ReadOnlyMemory<float> Vector { get; init; }

    public Memory<int> Room { get; set; }

    public string? Name { get; private set; }

    public string? LegacyName { set => Name = value; }
}
