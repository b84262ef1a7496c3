using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>Reads JSON of any shape without throwing, since a home can come from anyone's file.</summary>
internal static class Json
{
    public static JsonNode? At(this JsonNode? node, params string[] path) => path.Aggregate(node, (parent, name) => (parent as JsonObject)?[name]);

    public static string? Text(this JsonNode? node, params string[] path) => node.At(path) is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    public static bool? Flag(this JsonNode? node, params string[] path) => node.At(path) is JsonValue value && value.TryGetValue(out bool flag) ? flag : null;

    public static double? Number(this JsonNode? node, params string[] path) => node.At(path) is JsonValue value && value.TryGetValue(out double number) ? number : null;

    public static IEnumerable<JsonObject> Items(this JsonNode? node, string name) => (node.At(name) as JsonArray ?? []).OfType<JsonObject>();

    public static JsonObject Copy(this JsonObject source) => source.DeepClone().AsObject();

    public static void Merge(this JsonObject target, JsonObject changes)
    {
        foreach (var (name, value) in changes)
        {
            if (value is JsonObject nested && target[name] is JsonObject existing)
            {
                existing.Merge(nested);
            }
            else
            {
                target[name] = value?.DeepClone();
            }
        }
    }
}
