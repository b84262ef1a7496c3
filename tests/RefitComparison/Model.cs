using System.Runtime.Serialization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Comparison;

public enum Coat
{
    Smooth,

    [JsonStringEnumMemberName("wire-haired")]
    Wiry,

    [EnumMember(Value = "long")]
    LongHaired,
}

[Flags]
public enum Access
{
    Read = 1,
    Write = 2,
}

public sealed record Filter([property: JsonPropertyName("max_age")] int MaxAge, Coat Coat);

public sealed record Login(bool Remember, int[] Ids);

public sealed record Search(Coat[] Coats, DateTime Since, Login? Owner, string? Note);

public sealed record Secrets(
    [property: JsonIgnore] string Ignored,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string Conditional,
    [property: IgnoreDataMember] string Hidden);

public sealed record Term(string Text)
{
    public override string ToString() => $"about {Text}";
}

public sealed record Lookup(Term Term, byte[] Hash);

public sealed record Loose(object? Count, object? Name, object? At, object? Items, Coat? Coat);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Filter))]
[JsonSerializable(typeof(Loose))]
[JsonSerializable(typeof(byte[]))]
[JsonSerializable(typeof(ReadOnlyMemory<byte>))]
[JsonSerializable(typeof(int[]))]
[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(bool))]
[JsonSerializable(typeof(DateTime))]
[JsonSerializable(typeof(Guid))]
[JsonSerializable(typeof(Dictionary<Coat, Access>))]
public sealed partial class RefitJson : JsonSerializerContext;
