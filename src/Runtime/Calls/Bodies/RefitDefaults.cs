using System.Text.Json;
using Plait.Mappers;

namespace Plait;

/// <summary>What a client with <c>[ApiClient(RefitCompatible = true)]</c> starts from.</summary>
public static class RefitDefaults
{
    private static JsonSerializerOptions? _shared;

    internal static JsonSerializerOptions Json => _shared ??= CreateJsonOptions();

    /// <summary>Creates options to change and give to <see cref="ApiOptions.Json"/>.</summary>
    /// <returns>The web defaults, with enums as camelCase names, and an <see cref="object"/> read as a primitive where it can be.</returns>
    public static JsonSerializerOptions CreateJsonOptions() => new(JsonSerializerDefaults.Web) { Converters = { new RefitObjectConverter(), new RefitEnumConverters() } };

    internal static bool IsShared(JsonSerializerOptions options) => options == _shared;
}
