using System.Globalization;

namespace HueClient;

/// <summary>A light as the user sees it, in a table, a line or JSON.</summary>
internal sealed record LightView(string Id, string Name, string? Room, bool On, double? Brightness, string? Colour, int? Kelvin, bool Reachable)
{
    private string BrightnessText => Brightness is { } percent ? percent.ToString("0'%'", CultureInfo.InvariantCulture) : "";

    private string ColourText => Kelvin is { } kelvin ? $"{kelvin} K" : Colour ?? "";

    public static LightView Of(Light light, Home home) => new(
        light.Id,
        light.Name,
        home.RoomOf(light)?.Name,
        light.On?.On == true,
        light.Dimming?.Brightness,
        Colours.Of(light) is { } colour ? $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}" : null,
        light.ColorTemperature?.Shown is { } mirek ? Colours.ToKelvin(mirek) : null,
        home.CanReach(light.Owner));

    public static Listing List(Home home) => new(
        ["Room", "Light", "State", "Brightness", "Colour"],
        [.. home.Lights.Select(light => Of(light, home).ToRow(Colours.Of(light)))]);

    public override string ToString() =>
        $"{Name}: {(On ? string.Join(", ", new[] { "on", BrightnessText, ColourText }.Where(part => part.Length > 0)) : "off")}{(Reachable ? "" : ", but unreachable")}";

    private Cell[] ToRow(System.Drawing.Color? swatch)
    {
        var isDim = !(On && Reachable);
        var state = !Reachable ? "unreachable" : On ? "on" : "off";
        return [Room ?? "(no room)", Name, new(state, IsDim: isDim), new(BrightnessText, IsDim: isDim), new(ColourText, swatch, isDim)];
    }
}
