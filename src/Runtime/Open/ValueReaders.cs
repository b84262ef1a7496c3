using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Plait.Open;

/// <summary>The scores by which a union picks its branch.</summary>
internal static class Fits
{
    /// <summary>An enumeration that lacks the value, or a list with nothing to go by.</summary>
    public const int Weak = 1;

    /// <summary>The JSON is of the right kind.</summary>
    public const int Plain = 2;

    /// <summary>More than its kind is right: text is a date, a number is whole, or an enumeration has the value.</summary>
    public const int Exact = 3;

    /// <summary>For each member that a branch names.</summary>
    public const int Member = 4;

    /// <summary>Against each member that is missing, or of the wrong type.</summary>
    public const int Fault = 10;

    public const int Tag = 1000;

    /// <summary>How many levels are looked at. Each multiplies the work by the number of branches.</summary>
    public const int MaxDepth = 4;

    /// <summary>How many items of a list or dictionary are looked at.</summary>
    public const int Samples = 8;

    /// <summary>A collection fits as its worst item does.</summary>
    public static int? OfItems(IEnumerable<JsonElement> items, Func<JsonElement, int?> fit)
    {
        int? worst = null;

        foreach (var item in items.Where(item => item.ValueKind != JsonValueKind.Null).Take(Samples))
        {
            if (fit(item) is not { } score)
            {
                return null;
            }

            worst = Math.Min(worst ?? score, score);
        }

        return worst ?? Weak;
    }
}

/// <summary>Reads JSON other than null as one type.</summary>
internal abstract class ValueReader
{
    public virtual bool GivesMutable => true;

    /// <summary>Whether it gives a scalar or a collection of them, which do not keep the form that their JSON had.</summary>
    protected virtual bool LosesForm => false;

    /// <summary>Names the kind of the JSON and never its text, which may be a secret.</summary>
    public static JsonException Mismatch(JsonElement json, string type) => new($"JSON of the kind {json.ValueKind} is no {type}.");

    /// <exception cref="JsonException">The JSON is of another type.</exception>
    public abstract object? Read(JsonElement json);

    /// <summary>Returns null if the JSON does not fit.</summary>
    public abstract int? Fit(JsonElement json, int depth);

    /// <summary>Returns null unless this reads a collection.</summary>
    public virtual IEnumerable<JsonElement>? ItemsOf(JsonElement json) => null;

    /// <summary>Gives what to write for a value that was read from JSON: that JSON, if the value would lose digits and has not been changed.</summary>
    public object ToWrite(object value, JsonElement json) =>
        LosesForm && OpenWriter.ToJson(value).GetRawText() == OpenWriter.ToJson(Read(json)!).GetRawText() ? json : value;

    protected static bool IsOrHoldsScalars(ValueReader reader) => !reader.GivesMutable || reader.LosesForm;
}

internal sealed class OpenValueReader : ValueReader
{
    [DynamicallyAccessedMembers(OpenType.Constructors)]
    private readonly Type _type;

    public OpenValueReader([DynamicallyAccessedMembers(OpenType.Constructors)] Type type)
    {
        _type = type;
    }

    public override bool GivesMutable => !_type.IsAssignableTo(typeof(IFormattable));

    public override object Read(JsonElement json) => Create().Load(json);

    public override int? Fit(JsonElement json, int depth) => Create().Fit(json, depth);

    /// <summary>A constructor would set members that the JSON does not have.</summary>
    private OpenValue Create() => (OpenValue)RuntimeHelpers.GetUninitializedObject(_type);
}

internal sealed class ListReader<T>(OpenType<T> items) : ValueReader
{
    protected override bool LosesForm => IsOrHoldsScalars(items.Reader);

    public override IEnumerable<JsonElement> ItemsOf(JsonElement json) => json.EnumerateArray();

    public override object Read(JsonElement json)
    {
        var list = new List<T>(json.ValueKind == JsonValueKind.Array ? json.GetArrayLength() : throw Mismatch(json, "list"));

        foreach (var item in json.EnumerateArray())
        {
            list.Add(items.ReadItem(item));
        }

        return list;
    }

    public override int? Fit(JsonElement json, int depth) =>
        json.ValueKind == JsonValueKind.Array ? Fits.OfItems(json.EnumerateArray(), item => depth < Fits.MaxDepth ? items.Reader.Fit(item, depth + 1) : Fits.Weak) : null;
}

internal sealed class MapReader<T>(OpenType<T> values) : ValueReader
{
    protected override bool LosesForm => IsOrHoldsScalars(values.Reader);

    public override IEnumerable<JsonElement> ItemsOf(JsonElement json) => json.EnumerateObject().Select(member => member.Value);

    public override object Read(JsonElement json)
    {
        var map = json.ValueKind == JsonValueKind.Object ? new Dictionary<string, T>() : throw Mismatch(json, "dictionary");

        foreach (var member in json.EnumerateObject())
        {
            map[member.Name] = values.ReadItem(member.Value);
        }

        return map;
    }

    /// <summary>It beats a model that knows none of the members, and no other.</summary>
    public override int? Fit(JsonElement json, int depth)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        var fit = Fits.OfItems(ItemsOf(json), value => depth < Fits.MaxDepth ? values.Reader.Fit(value, depth + 1) : Fits.Weak);
        return fit is null ? null : json.GetPropertyCount() > 0 ? Fits.Exact : Fits.Weak;
    }
}
