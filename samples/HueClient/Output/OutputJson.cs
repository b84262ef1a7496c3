using System.Text.Json;
using System.Text.Json.Serialization;

namespace HueClient;

internal sealed record SceneView(string Id, string Name, string? Room, bool Active);

internal sealed record Removal(string Id, bool Removed = true);

/// <summary>All that <c>--json</c> prints.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(IEnumerable<LightView>))]
[JsonSerializable(typeof(IEnumerable<SceneView>))]
[JsonSerializable(typeof(IEnumerable<FoundBridge>))]
[JsonSerializable(typeof(Removal))]
[JsonSerializable(typeof(object))]
internal sealed partial class OutputJson : JsonSerializerContext;
