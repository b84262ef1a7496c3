using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>What a lamp makes of a command, as measured on a real bridge.</summary>
internal static class LightRules
{
    private const double BrightnessSteps = 253;

    public static IReadOnlyList<string> Features { get; } = ["on", "dimming", "color", "color_temperature"];

    /// <summary>Says what the bridge's schema refuses, with status 400, or gives null.</summary>
    public static string? Validate(JsonObject command)
    {
        if (command.ContainsKey("on") && command.Flag("on", "on") is null)
        {
            return "on.on must be true or false";
        }

        if (command.ContainsKey("dimming") && command.Number("dimming", "brightness") is not (>= 0 and <= 100))
        {
            return "dimming.brightness must be from 0 to 100";
        }

        if (command.ContainsKey("color") && (command.Number("color", "xy", "x"), command.Number("color", "xy", "y")) is not ( >= 0 and <= 1, >= 0 and <= 1))
        {
            return "color.xy must have x and y from 0 to 1";
        }

        return command.ContainsKey("color_temperature") && command.Number("color_temperature", "mirek") is not (>= 50 and <= 1000)
            ? "color_temperature.mirek must be from 50 to 1000"
            : null;
    }

    /// <summary>The new state, as far as the lamp has the features. Brightness snaps, mirek is clamped, and xy is not.</summary>
    public static JsonObject Outcome(JsonObject light, JsonObject command)
    {
        var outcome = new JsonObject();

        if (command.Flag("on", "on") is { } isOn)
        {
            outcome["on"] = new JsonObject { ["on"] = isOn };
        }

        if (light.ContainsKey("dimming") && command.Number("dimming", "brightness") is { } brightness)
        {
            outcome["dimming"] = new JsonObject { ["brightness"] = Math.Round(Math.Round(brightness * BrightnessSteps / 100) * 100 / BrightnessSteps, 2) };
        }

        if (light.ContainsKey("color") && (command.Number("color", "xy", "x"), command.Number("color", "xy", "y")) is ({ } x, { } y))
        {
            outcome["color"] = new JsonObject { ["xy"] = new JsonObject { ["x"] = Math.Round(x, 4), ["y"] = Math.Round(y, 4) } };
        }

        if (light.ContainsKey("color_temperature") && (outcome.ContainsKey("color") || command.ContainsKey("color_temperature")))
        {
            var mirek = command.Number("color_temperature", "mirek") is { } wanted ? Clamp(light, wanted) : (int?)null;
            outcome["color_temperature"] = new JsonObject { ["mirek"] = mirek, ["mirek_valid"] = mirek is not null };
        }

        return outcome;
    }

    private static int Clamp(JsonObject light, double mirek)
    {
        // A lamp that reports a range of 0 to 0 has the usual one.
        var schema = light.At("color_temperature", "mirek_schema") is var given && given.Number("mirek_maximum") > 0 ? given : null;
        return (int)Math.Min(Math.Max(mirek, schema.Number("mirek_minimum") ?? 153), schema.Number("mirek_maximum") ?? 500);
    }
}
