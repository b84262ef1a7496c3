using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Parameters, results and clients: PLT030 to PLT049. An id is never reused, and each has an entry in docs/diagnostics.md.</summary>
internal static class SignatureRules
{
    public static readonly DiagnosticDescriptor NotExactlyOneVerb = new(
        "PLT030",
        "A method needs exactly one verb",
        "'{0}' {1}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnsupportedResult = new(
        "PLT031",
        "A return type is not supported",
        "'{0}' {1}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnsupportedParameter = new(
        "PLT032",
        "A parameter is not supported",
        "'{0}' {1}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ConflictingParameters = new(
        "PLT033",
        "Two parameters do one job",
        "'{0}' is a second {1}; a method can have only one",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor BodyWithMultipart = new(
        "PLT034",
        "[Body] and [Multipart] exclude each other",
        "'{0}' is the whole body, but [Multipart] makes a body of parts; remove [Body] to send it as a part",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor EventsWithoutStream = new(
        "PLT035",
        "Events need a stream result",
        "'{0}' is declared to give events, so it must return IAsyncEnumerable<T>",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidAttributeValue = new(
        "PLT036",
        "An attribute has a value that cannot work",
        "{0}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ClientCannotBeDeclared = new(
        "PLT037",
        "The client class cannot be declared",
        "No client can be generated for '{0}', as {1}",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor VerbsWithoutClient = new(
        "PLT038",
        "An interface with verbs has no client",
        "'{0}' has verbs, but neither it nor an interface that inherits it has [ApiClient]; add that to get a client",
        "Plait.Signatures",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor BodyWithoutMeaning = new(
        "PLT039",
        "GET and HEAD have no body",
        "A body on {0} has no meaning, and many servers and proxies drop or refuse it (RFC 9110 §9.3.1); use POST, or the query",
        "Plait.Signatures",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor BodyResultOnHead = new(
        "PLT040",
        "A response to HEAD has no body",
        "A response to HEAD has no body to read as '{0}'; return Task, or Task<ApiResponse> for its headers",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ReconnectWithSpentBody = new(
        "PLT041",
        "A reconnect needs a body that can be replayed",
        "A reconnect sends the body again, but '{0}' may be readable only once; pass bytes or a file, or set Reconnect = false",
        "Plait.Signatures",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor StreamWithoutCancellation = new(
        "PLT042",
        "A stream method should take a CancellationToken",
        "'{0}' may wait for ever; add a CancellationToken parameter, so that callers need no WithCancellation",
        "Plait.Signatures",
        DiagnosticSeverity.Info,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ServerAttribute = new(
        "PLT043",
        "A server's attribute means nothing to a client",
        "[{0}] is for ASP.NET Core, so '{1}' is sent {2}; {3}",
        "Plait.Signatures",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor DataLeftOut = new(
        "PLT044",
        "Part of a model is not sent",
        "'{0}' is sent without {1}, which cannot go in {2}; {3}",
        "Plait.Signatures",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor OldLanguageVersion = new(
        "PLT045",
        "A client needs a newer C#",
        "The client of '{0}' needs C# 11 or later, and the project has C# {1}; raise or remove <LangVersion>",
        "Plait.Signatures",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);
}
