using System.Text.Json.Serialization;

namespace HueClient;

internal sealed record Link(string Rid, string Rtype);

internal sealed record Metadata(string? Name);

internal sealed record Power(bool? On);

internal sealed record Dimming(double? Brightness);

internal sealed record Colour(Xy? Xy, Gamut? Gamut = null);

/// <summary>A point of the CIE 1931 chromaticity diagram.</summary>
internal sealed record Xy(double X, double Y);

/// <summary>The triangle of colours that a lamp can show.</summary>
internal sealed record Gamut(Xy Red, Xy Green, Xy Blue);

/// <summary>Mirek is a million over kelvin.</summary>
internal sealed record ColourTemperature(int? Mirek, MirekSchema? MirekSchema = null, bool? MirekValid = null)
{
    /// <summary>Null while the lamp shows a colour.</summary>
    [JsonIgnore]
    public int? Shown => MirekValid == false ? null : Plausible(Mirek);

    /// <summary>Some lamps report 0 or 65535. Real ones go from 50 to 1000.</summary>
    public static int? Plausible(int? mirek) => mirek is >= 50 and <= 1000 ? mirek : null;
}

internal sealed record MirekSchema(int? MirekMinimum, int? MirekMaximum);

internal sealed record SceneStatus(string? Active);

internal sealed record MotionState(bool? Motion, bool? MotionValid, MotionReport? MotionReport);

internal sealed record MotionReport(bool? Motion);
