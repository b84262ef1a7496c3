using System.Drawing;
using System.Globalization;
using System.Numerics;

namespace HueClient;

/// <summary>Converts between the sRGB of screens and the chromaticities and temperatures of lamps.</summary>
internal static class Colours
{
    /// <summary>From linear RGB to XYZ, by the wide-gamut D65 primaries that Hue apps use. A row for each of red, green and blue.</summary>
    private static readonly Matrix4x4 RgbToXyz = new(
        0.664511f, 0.283881f, 0.000088f, 0,
        0.154324f, 0.668433f, 0.072310f, 0,
        0.162028f, 0.047685f, 0.986039f, 0,
        0, 0, 0, 1);

    private static readonly Color Candle = Color.FromArgb(255, 147, 41);
    private static readonly Color Daylight = Color.FromArgb(245, 245, 255);

    /// <summary>Takes <c>#ff8800</c>, <c>ff8800</c>, <c>#f80</c> or a CSS name. Black, which no lamp can show, is null too.</summary>
    public static Color? Parse(string text)
    {
        var digits = text.TrimStart('#');
        digits = digits.Length == 3 ? string.Concat(digits.Select(digit => $"{digit}{digit}")) : digits;

        var colour = digits.Length == 6 && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var rgb)
            ? Color.FromArgb(255, Color.FromArgb(rgb))
            : Color.FromName(text.Replace(" ", "", StringComparison.Ordinal));

        return colour is { A: 255, IsSystemColor: false } and not { R: 0, G: 0, B: 0 } ? colour : null;
    }

    /// <summary>Gives the nearest colour that the lamp can show. The bridge would store any, and show another.</summary>
    public static Xy ToXy(Color colour, Gamut? gamut)
    {
        var xyz = Vector3.Transform(new Vector3(ToLinear(colour.R), ToLinear(colour.G), ToLinear(colour.B)), RgbToXyz);
        var point = new Vector2(xyz.X, xyz.Y) / Vector3.Sum(xyz);
        point = gamut is { Red: not null, Green: not null, Blue: not null } ? Clamp(point, gamut) : point;
        return new Xy(Math.Round(point.X, 4), Math.Round(point.Y, 4));
    }

    /// <summary>Some lamps report a range of 0 to 0, which says nothing, or of 0 to 65535, which no lamp has.</summary>
    public static int ToMirek(int kelvin, MirekSchema? range)
    {
        var coldest = ColourTemperature.Plausible(range?.MirekMinimum) ?? 153;
        var warmest = ColourTemperature.Plausible(range?.MirekMaximum) ?? 500;
        var mirek = (int)Math.Round(1e6 / kelvin);

        return coldest <= warmest ? Math.Clamp(mirek, coldest, warmest) : Math.Clamp(mirek, 153, 500);
    }

    public static int ToKelvin(int mirek) => (int)Math.Round(1e6 / mirek / 10) * 10;

    /// <summary>What a light looks like at full brightness, roughly. Null if it has one fixed white.</summary>
    public static Color? Of(Light light) => light switch
    {
        { ColorTemperature.Shown: { } mirek } => Mix(Daylight, Candle, Math.Clamp((mirek - 153) / 347f, 0, 1)),
        { Color.Xy: { Y: > 0 } xy } => FromXy(xy),
        _ => null,
    };

    private static Color FromXy(Xy xy)
    {
        Matrix4x4.Invert(RgbToXyz, out var xyzToRgb);
        var rgb = Vector3.Max(Vector3.Transform(new Vector3((float)xy.X, (float)xy.Y, (float)(1 - xy.X - xy.Y)), xyzToRgb), Vector3.Zero);
        rgb /= Math.Max(Math.Max(rgb.X, rgb.Y), Math.Max(rgb.Z, float.Epsilon));
        return Color.FromArgb(FromLinear(rgb.X), FromLinear(rgb.Y), FromLinear(rgb.Z));
    }

    private static Color Mix(Color from, Color to, float share) =>
        Color.FromArgb((int)float.Lerp(from.R, to.R, share), (int)float.Lerp(from.G, to.G, share), (int)float.Lerp(from.B, to.B, share));

    private static float ToLinear(byte channel) => channel <= 10 ? channel / 255f / 12.92f : MathF.Pow(((channel / 255f) + 0.055f) / 1.055f, 2.4f);

    private static int FromLinear(float value) => (int)MathF.Round(255 * (value <= 0.0031308f ? 12.92f * value : (1.055f * MathF.Pow(value, 1 / 2.4f)) - 0.055f));

    private static Vector2 Clamp(Vector2 point, Gamut gamut)
    {
        var corners = new[] { gamut.Red, gamut.Green, gamut.Blue }.Select(corner => new Vector2((float)corner.X, (float)corner.Y)).ToList();
        var edges = corners.Select((corner, index) => (Start: corner, Along: corners[(index + 1) % 3] - corner)).ToList();

        // Inside, the point is on the same side of all three edges.
        if (edges.DistinctBy(edge => Vector2.Cross(edge.Along, point - edge.Start) >= 0).Count() == 1)
        {
            return point;
        }

        return edges
            .Select(edge => edge.Start + (edge.Along * Math.Clamp(Vector2.Dot(point - edge.Start, edge.Along) / Math.Max(edge.Along.LengthSquared(), float.Epsilon), 0, 1)))
            .MinBy(nearest => Vector2.DistanceSquared(nearest, point));
    }
}
