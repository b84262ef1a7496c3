using System.Text.Json;
using System.Text.Json.Serialization;

namespace Comparison;

public enum Coat
{
    Smooth,

    [JsonStringEnumMemberName("wire-haired")]
    Wiry,
}

public sealed record Filter([property: JsonPropertyName("max_age")] int MaxAge, Coat Coat);

public sealed record Login(bool Remember, int[] Ids);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Filter))]
[JsonSerializable(typeof(byte[]))]
[JsonSerializable(typeof(int[]))]
[JsonSerializable(typeof(Guid))]
public sealed partial class RefitJson : JsonSerializerContext;
