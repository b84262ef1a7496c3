using System.Globalization;
using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>The bridge's resources, as the JSON that it serves. It hands out copies, and publishes each change.</summary>
internal sealed class Home
{
    /// <summary>What an update has, whether it changed or not.</summary>
    private static readonly string[] IdentityMembers = ["id", "id_v1", "owner", "type"];

    private readonly Lock _gate = new();
    private readonly List<JsonObject> _resources;
    private readonly EventFeed _events;

    public Home(JsonArray resources, EventFeed events)
    {
        _resources = [.. resources.OfType<JsonObject>().Select(Json.Copy)];
        _events = events;

        foreach (var group in OfType("grouped_light").Where(group => !group.ContainsKey("on")))
        {
            group.Merge(Summarize(group));
        }
    }

    public JsonArray Find(string? type, string? id)
    {
        lock (_gate)
        {
            return new JsonArray([.. _resources.Where(resource => Matches(resource, type, id)).Select(Json.Copy)]);
        }
    }

    /// <summary>Carries out a valid command. Returns what is in doubt, for a 207, or null if there is no such resource.</summary>
    public List<string>? Apply(string type, string id, JsonObject command)
    {
        lock (_gate)
        {
            if (_resources.Find(candidate => Matches(candidate, type, id)) is not { } resource)
            {
                return null;
            }

            switch (type)
            {
                case "light":
                    SetLights([(resource, command)]);
                    break;

                case "grouped_light":
                    SetLights(Members(resource).Select(light => (light, command)));
                    break;

                case "scene" when command.ContainsKey("recall"):
                    Recall(resource);
                    break;

                case "smart_scene" when command.Text("recall", "action") is { } action:
                    Change(resource, new JsonObject { ["state"] = action == "activate" ? "active" : "inactive" });
                    break;

                // A disabled sensor keeps its last motion, and marks it as not valid.
                case "motion" when command.Flag("enabled") == false:
                    Change(resource, new JsonObject { ["enabled"] = false, ["motion"] = new JsonObject { ["motion_valid"] = false, ["motion_report"] = null } });
                    break;

                default:
                    Change(resource, command);
                    break;
            }

            _events.EndCommand();
            return type == "light" ? [.. Doubts(resource, command)] : [];
        }
    }

    /// <summary>Has every motion sensor report.</summary>
    public void ReportMotion(bool isMoving)
    {
        var report = new JsonObject { ["changed"] = DateTime.UtcNow.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture), ["motion"] = isMoving };
        var changes = new JsonObject { ["motion"] = new JsonObject { ["motion"] = isMoving, ["motion_report"] = report, ["motion_valid"] = true } };

        lock (_gate)
        {
            OfType("motion").FindAll(sensor => sensor.Flag("enabled") != false).ForEach(sensor => Change(sensor, changes));

            // A group of sensors has only the report.
            OfType("grouped_motion").ForEach(group => Change(group, new JsonObject { ["motion"] = new JsonObject { ["motion_report"] = report.Copy() } }));
            _events.EndCommand();
        }
    }

    private static bool Matches(JsonObject resource, string? type, string? id) =>
        (type is null || resource.Text("type") == type) && (id is null || resource.Text("id") == id);

    private static bool Links(JsonObject resource, string list, string? id) => resource.Items(list).Any(link => link.Text("rid") == id);

    private List<JsonObject> OfType(string type) => _resources.FindAll(resource => resource.Text("type") == type);

    private IEnumerable<string> Doubts(JsonObject light, JsonObject command)
    {
        var isUnreachable = OfType("zigbee_connectivity")
            .Exists(link => link.Text("owner", "rid") == light.Text("owner", "rid") && link.Text("status") != "connected");

        foreach (var feature in LightRules.Features.Where(command.ContainsKey))
        {
            var property = $".{feature}.{command[feature]!.AsObject().First().Key}";

            if (!light.ContainsKey(feature))
            {
                yield return $"attribute ({property}) is not supported by resource {light.Text("id")}";
            }
            else if (isUnreachable)
            {
                yield return $"device (light) has communication issues, command ({property}) may not have effect";
            }
        }
    }

    /// <summary>A room's children are devices, a zone's are lights, and the whole home has every light.</summary>
    private List<JsonObject> Members(JsonObject group)
    {
        var owner = _resources.Find(resource => resource.Text("type") is "room" or "zone" && Links(resource, "services", group.Text("id")));

        return OfType("light").FindAll(light => owner is null
            ? group.Text("owner", "rtype") == "bridge_home"
            : Links(owner, "children", light.Text("id")) || Links(owner, "children", light.Text("owner", "rid")) || Links(owner, "services", light.Text("id")));
    }

    private JsonObject Summarize(JsonObject group)
    {
        var lit = Members(group).FindAll(light => light.Flag("on", "on") == true);

        return new JsonObject
        {
            ["on"] = new JsonObject { ["on"] = lit.Count > 0 },
            ["dimming"] = new JsonObject { ["brightness"] = lit.Average(light => light.Number("dimming", "brightness")) ?? 0.0 },
        };
    }

    private void SetLights(IEnumerable<(JsonObject Light, JsonObject Command)> commands)
    {
        var changed = commands.ToList();
        changed.ForEach(entry => Change(entry.Light, LightRules.Outcome(entry.Light, entry.Command)));

        foreach (var group in OfType("grouped_light").Where(group => Members(group).Intersect(changed.Select(entry => entry.Light)).Any()))
        {
            Change(group, Summarize(group));
        }
    }

    private void Recall(JsonObject scene)
    {
        SetLights(
            from entry in scene.Items("actions")
            from light in OfType("light")
            where light.Text("id") == entry.Text("target", "rid") && entry["action"] is JsonObject
            select (light, entry["action"]!.AsObject()));

        foreach (var other in OfType("scene").Where(other => other.Text("group", "rid") == scene.Text("group", "rid")))
        {
            Change(other, new JsonObject { ["status"] = new JsonObject { ["active"] = other == scene ? "static" : "inactive" } });
        }
    }

    /// <summary>Stores the changes, and tells of those that changed something.</summary>
    private void Change(JsonObject resource, JsonObject changes)
    {
        var before = resource.Copy();
        resource.Merge(changes);

        var update = new JsonObject(changes
            .Where(change => !JsonNode.DeepEquals(before[change.Key], resource[change.Key]))
            .Select(change => KeyValuePair.Create(change.Key, change.Value?.DeepClone())));

        if (update.Count == 0)
        {
            return;
        }

        foreach (var name in IdentityMembers.Where(resource.ContainsKey))
        {
            update[name] = resource[name]?.DeepClone();
        }

        _events.Publish(update);
    }
}
