using System.Text.Json;
using System.Text.Json.Serialization;

namespace Benchmarks;

/// <summary>Refit's context. It is one, and no chain of several, so that the serializer's fast writers apply.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Pet))]
[JsonSerializable(typeof(Page))]
public sealed partial class AllJson : JsonSerializerContext;
