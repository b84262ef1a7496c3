using System.Globalization;

namespace HueClient;

/// <summary>A light as the user sees it, in a table, a line or JSON.</summary>
internal sealed record LightView(string Id, string Name, string? Room, bool On, double? Brightness, string? Colour, int? Kelvin)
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
        light.ColorTemperature?.Mirek is > 0 and var mirek ? Colours.ToKelvin(mirek) : null);

    public static Listing List(Home home) => new(
        ["Room", "Light", "State", "Brightness", "Colour"],
        [.. home.Lights.Select(light => Of(light, home).ToRow(Colours.Of(light)))]);

    public override string ToString() => $"{Name}: {(On ? string.Join(", ", new[] { "on", BrightnessText, ColourText }.Where(part => part.Length > 0)) : "off")}";

    private Cell[] ToRow(System.Drawing.Color? swatch) =>
        [Room ?? "(no room)", Name, new(On ? "on" : "off", IsDim: !On), new(BrightnessText, IsDim: !On), new(ColourText, swatch, IsDim: !On)];
}
