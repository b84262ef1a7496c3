using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Routes and queries: PLT020 to PLT029. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class RouteRules
{
    public static readonly DiagnosticDescriptor InvalidRoute = new(
        "PLT020",
        "A route is not a valid URI template",
        "The {0}",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnboundPlaceholder = new(
        "PLT021",
        "A placeholder has no parameter",
        "No parameter of '{0}' fills '{1}'; {2}",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NoTextForm = new(
        "PLT022",
        "A value has no text form",
        "'{0}' cannot be written in {1}, as '{2}' has no text form; {3}",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor Fragment = new(
        "PLT023",
        "A target has no fragment",
        "A fragment is never sent; remove it, or write a literal '#' as %23",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor Backslash = new(
        "PLT024",
        "A target has no backslash",
        "A URI has no backslash; write '/', or a literal backslash as %5C",
        "Plait.Routes",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NullableSegment = new(
        "PLT025",
        "A required segment may be null",
        "'{0}' may be null, but a path segment cannot be; make it non-nullable, or the segment optional with {{/{1}}}",
        "Plait.Routes",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor RepeatedQueryKey = new(
        "PLT026",
        "A query key is given twice",
        "The query already has the key '{0}'; rename one, or pass a list to repeat a key",
        "Plait.Routes",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor FlattenedValue = new(
        "PLT027",
        "An id is sent by its properties",
        "'{0}' is a {1}, which looks like one value but is sent {2}; {3} to send it as one, or name a property with [AliasAs]",
        "Plait.Routes",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ColonPlaceholder = new(
        "PLT028",
        "A placeholder has braces",
        "':{0}' is sent as it stands, and the parameter goes elsewhere; write '{{{0}}}'",
        "Plait.Routes",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);
}
