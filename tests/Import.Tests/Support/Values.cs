using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Plait.Tests;

/// <summary>Looks into imported values.</summary>
internal static class Values
{
    /// <summary>Reads every property at every depth, so that what is written next comes from the typed values.</summary>
    public static List<string> Faults(object? value) => value switch
    {
        OpenUnion union => Faults(union.Value),
        OpenModel => [.. value.GetType().GetProperties().SelectMany(property => Faults(value, property))],
        IDictionary map => Faults(map.Values),
        IEnumerable items and not (string or byte[]) => [.. items.Cast<object?>().SelectMany(Faults)],
        _ => [],
    };

    /// <summary>Numbers and times are compared by what they mean.</summary>
    public static bool AreSame(JsonElement first, JsonElement second) => (first.ValueKind, second.ValueKind) switch
    {
        (JsonValueKind.Object, JsonValueKind.Object) =>
            first.EnumerateObject().Concat(second.EnumerateObject()).All(member =>
                first.TryGetProperty(member.Name, out var left) && second.TryGetProperty(member.Name, out var right) && AreSame(left, right)),
        (JsonValueKind.Array, JsonValueKind.Array) => first.GetArrayLength() == second.GetArrayLength() && first.EnumerateArray().Zip(second.EnumerateArray(), AreSame).All(same => same),
        (JsonValueKind.Number, JsonValueKind.Number) => first.GetDouble() == second.GetDouble(),
        (JsonValueKind.String, JsonValueKind.String) when first.TryGetDateTimeOffset(out var time) => time == DateTimeOffset.Parse(second.GetString()!, CultureInfo.InvariantCulture),
        _ => JsonElement.DeepEquals(first, second),
    };

    private static List<string> Faults(object model, PropertyInfo property)
    {
        try
        {
            return Faults(property.GetValue(model, BindingFlags.DoNotWrapExceptions, null, null, null));
        }
        catch (JsonException error)
        {
            return [error.Message];
        }
    }
}
