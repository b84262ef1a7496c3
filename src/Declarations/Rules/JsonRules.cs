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
        "'{0}' needs JSON by reflection, which a trimmed or Native AOT program lacks, as {1}. Change that, or name a JsonSerializerContext in [ApiClient(JsonContext = ...)].",
        "Plait.Json",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NeedsReflection = new(
        "PLT052",
        "A trimmed program cannot find properties",
        "'{0}' is declared as {1}, and a trimmed program cannot find the properties that it has at run time; declare a concrete type or a dictionary",
        "Plait.Json",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor LostInJson = new(
        "PLT053",
        "System.Text.Json would lose data",
        "{0}; {1}",
        "Plait.Json",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);
}
