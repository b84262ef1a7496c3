using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Headers and trailers: PLT010 to PLT019. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class HeaderRules
{
    public static readonly DiagnosticDescriptor InvalidField = new(
        "PLT010",
        "A field has an illegal character",
        "{0}",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor PseudoHeader = new(
        "PLT011",
        "Pseudo-headers are not set by hand",
        "'{0}' is a pseudo-header, which comes from the method and the target; remove it",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ConnectionSpecificField = new(
        "PLT012",
        "HTTP/2 has no connection-specific fields",
        "'{0}' is connection-specific, which HTTP/2 forbids (RFC 9113 §8.2.2); remove it",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidTe = new(
        "PLT013",
        "TE can only be trailers",
        "HTTP/2 allows TE only with the value 'trailers' (RFC 9113 §8.2.2); write that, or remove it",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor RepeatedField = new(
        "PLT014",
        "A single-valued field is given twice",
        "'{0}' can have only one value, and is given twice; remove one",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor DerivedField = new(
        "PLT015",
        "Host and Content-Length are not set by hand",
        "'{0}' comes from {1}, and a value that differs from that fails; remove it",
        "Plait.Fields",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ForbiddenTrailer = new(
        "PLT016",
        "A field is not allowed in trailers",
        "'{0}' is needed before the body, so it cannot be a trailer (RFC 9110 §6.5.1); send it as a header",
        "Plait.Fields",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor HardCodedCredential = new(
        "PLT017",
        "A credential is in the source",
        "The value of '{0}' looks like a credential, which anyone who has the assembly can read; pass it in at run time",
        "Plait.Fields",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);
}
