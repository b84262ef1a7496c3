using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>The bridge's resources, as the JSON that it serves. It hands out copies.</summary>
internal sealed class Home(JsonArray resources)
{
    private readonly Lock _gate = new();
    private readonly List<JsonObject> _resources = [.. resources.OfType<JsonObject>().Select(Copy)];

    public JsonArray Find(string? type, string? id)
    {
        lock (_gate)
        {
            return [.. _resources.Where(resource => Matches(resource, type, id)).Select(Copy)];
        }
    }

    /// <summary>Applies a partial update. Returns it as an event would tell of it, or null if there is no such resource.</summary>
    public JsonObject? Update(string type, string id, JsonObject changes)
    {
        lock (_gate)
        {
            if (_resources.Find(candidate => Matches(candidate, type, id)) is not { } resource)
            {
                return null;
            }

            Merge(resource, changes);

            var update = Copy(changes);
            update["id"] = id;
            update["type"] = type;
            update["owner"] = resource["owner"]?.DeepClone();
            return update;
        }
    }

    private static JsonObject Copy(JsonObject resource) => resource.DeepClone().AsObject();

    private static bool Matches(JsonObject resource, string? type, string? id) =>
        (type is null || (string?)resource["type"] == type) && (id is null || (string?)resource["id"] == id);

    private static void Merge(JsonObject target, JsonObject changes)
    {
        foreach (var (name, value) in changes)
        {
            if (value is JsonObject nested && target[name] is JsonObject existing)
            {
                Merge(existing, nested);
            }
            else
            {
                target[name] = value?.DeepClone();
            }
        }
    }
}
