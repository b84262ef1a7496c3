using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Call sites: PLT060 on. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class UsageRules
{
    public static readonly DiagnosticDescriptor StreamNotEnumerated = new(
        "PLT060",
        "A stream is never enumerated",
        "'{0}' sends nothing until its result is enumerated; read it with await foreach",
        "Plait.Usage",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor TransportInLoop = new(
        "PLT061",
        "A transport is created in a loop",
        "Each '{0}' is a new pool, with new connections; create one before the loop, and share it",
        "Plait.Usage",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor SettingOutOfRange = new(
        "PLT062",
        "A setting is outside its range",
        "{0} must be from {1} to {2}",
        "Plait.Usage",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UsesRefit = new(
        "PLT070",
        "A file can move from Refit",
        "This file uses Refit; the code fix moves it to Plait, and keeps what its clients send",
        "Plait.Usage",
        DiagnosticSeverity.Info,
        isEnabledByDefault: true);
}
