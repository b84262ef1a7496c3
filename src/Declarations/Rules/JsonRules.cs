using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>JSON and trimming: PLT050 to PLT059. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class JsonRules
{
    public static readonly DiagnosticDescriptor MissingFromJsonContext = new(
        "PLT050",
        "A type is missing from the JSON context",
        "'{1}' has no metadata for '{0}'; add [JsonSerializable(typeof({0}))] to it",
        "Plait.Json",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NoJsonContext = new(
        "PLT051",
        "A trimmed program needs a JSON context",
        "'{0}' uses JSON by reflection, which a trimmed or Native AOT program lacks; name a JsonSerializerContext in [ApiClient(JsonContext = ...)]",
        "Plait.Json",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);
}
