using System.Drawing;

namespace HueClient;

/// <summary>What a user wants of a light or room. Any part may be left out.</summary>
internal sealed record Wish(bool? IsOn = null, double? Brightness = null, Color? Colour = null, int? Kelvin = null)
{
    /// <summary>Whether the command differs from lamp to lamp, so that one to their group will not do.</summary>
    public bool DependsOnLamp => Colour is not null || Kelvin is not null;

    /// <summary>A lamp that is off shows nothing, so any wish but "off" turns it on.</summary>
    public LightCommand ForGroup() => new(new Power(IsOn ?? true), Brightness is null ? null : new Dimming(Brightness));

    /// <summary>As much as the lamp can do, within its own gamut and range.</summary>
    public LightCommand For(Light light) => ForGroup() with
    {
        Dimming = light.Dimming is null ? null : ForGroup().Dimming,
        Color = Colour is { } colour && light.Color is { } own ? new Colour(Colours.ToXy(colour, own.Gamut)) : null,
        ColorTemperature = Kelvin is { } kelvin && light.ColorTemperature is { } white ? new ColourTemperature(Colours.ToMirek(kelvin, white.MirekSchema)) : null,
    };

    /// <summary>Says what the lamp cannot do of this, or gives null.</summary>
    public string? FindLack(Light light) => (this, light) switch
    {
        ({ Colour: not null }, { Color: null }) => "has no colours",
        ({ Kelvin: not null }, { ColorTemperature: null }) => "has no adjustable white",
        ({ Brightness: not null }, { Dimming: null }) => "cannot be dimmed",
        _ => null,
    };
}
