using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Paged lists: PLT080 to PLT089. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class PagingRules
{
    public static readonly DiagnosticDescriptor UnknownMember = new(
        "PLT080",
        "A paging path names no member",
        "'{0}' has no public member '{1}'; {2}",
        "Plait.Paging",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidPaging = new(
        "PLT081",
        "A method cannot be paged as declared",
        "'{0}' {1}",
        "Plait.Paging",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);
}
