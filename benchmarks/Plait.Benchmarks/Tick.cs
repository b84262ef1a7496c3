using System.Text.Json;
using System.Text.Json.Serialization;

namespace Benchmarks;

public sealed class Tick
{
    public int Count { get; set; }
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Tick))]
public sealed partial class TickJson : JsonSerializerContext;
