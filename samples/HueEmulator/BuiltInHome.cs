using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>A small made-up home.</summary>
internal static class BuiltInHome
{
    public static JsonArray Create() =>
    [
        Light(1, "Reading lamp", isOn: false, brightness: 40),
        Light(2, "Kitchen ceiling", isOn: true, brightness: 100),
        Light(3, "Porch", isOn: true, brightness: 15),
    ];

    private static JsonObject Light(int number, string name, bool isOn, double brightness) => new()
    {
        ["id"] = $"11111111-0000-4000-8000-{number:D12}",
        ["type"] = "light",
        ["owner"] = new JsonObject { ["rid"] = $"22222222-0000-4000-8000-{number:D12}", ["rtype"] = "device" },
        ["metadata"] = new JsonObject { ["name"] = name, ["archetype"] = "classic_bulb" },
        ["on"] = new JsonObject { ["on"] = isOn },
        ["dimming"] = new JsonObject { ["brightness"] = brightness },
    };
}
