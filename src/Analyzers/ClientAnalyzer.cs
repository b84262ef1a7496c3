using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Reports what is wrong with an [ApiClient] interface, by the same reading as the generator's.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ClientAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        ConnectRules.ConnectWithoutAuthority,
        ConnectRules.InvalidConnectAuthority,
        ConnectRules.SchemeOrPathOnConnect,
        ConnectRules.ContentOnConnect,
        ConnectRules.ConnectResultIsNoTunnel,
        ConnectRules.MisplacedProtocol,
        ConnectRules.MisusedWebSocket,
        HeaderRules.InvalidField,
        HeaderRules.PseudoHeader,
        HeaderRules.ConnectionSpecificField,
        HeaderRules.InvalidTe,
        HeaderRules.RepeatedField,
        HeaderRules.DerivedField,
        HeaderRules.ForbiddenTrailer,
        HeaderRules.HardCodedCredential,
        RouteRules.InvalidRoute,
        RouteRules.UnboundPlaceholder,
        RouteRules.NoTextForm,
        RouteRules.Fragment,
        RouteRules.Backslash,
        RouteRules.NullableSegment,
        RouteRules.RepeatedQueryKey,
        RouteRules.FlattenedValue,
        RouteRules.ColonPlaceholder,
        SignatureRules.NotExactlyOneVerb,
        SignatureRules.UnsupportedResult,
        SignatureRules.UnsupportedParameter,
        SignatureRules.ConflictingParameters,
        SignatureRules.BodyWithMultipart,
        SignatureRules.EventsWithoutStream,
        SignatureRules.InvalidAttributeValue,
        SignatureRules.ClientCannotBeDeclared,
        SignatureRules.VerbsWithoutClient,
        SignatureRules.BodyWithoutMeaning,
        SignatureRules.BodyResultOnHead,
        SignatureRules.ReconnectWithSpentBody,
        SignatureRules.StreamWithoutCancellation,
        SignatureRules.ServerAttribute,
        SignatureRules.DataLeftOut,
        SignatureRules.OldLanguageVersion,
        PagingRules.UnknownMember,
        PagingRules.InvalidPaging,
        JsonRules.MissingFromJsonContext,
        JsonRules.NoJsonContext,
        JsonRules.NeedsReflection,
        JsonRules.LostInJson,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // An interface that a tool wrote, say from OpenAPI, gets a client too, and so must hear of its faults.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();

        context.RegisterCompilationStartAction(static start =>
        {
            if (start.Compilation.GetTypeByMetadataName("Plait.ApiClientAttribute") is not null)
            {
                start.RegisterSymbolAction(new Analysis(start.Compilation, start.Options).Analyze, SymbolKind.NamedType);
            }
        });
    }

    /// <summary>The state of one compilation's analysis.</summary>
    private sealed class Analysis(Compilation compilation, AnalyzerOptions options)
    {
        private readonly ConcurrentDictionary<(Location, string), bool> _reported = new();
        private readonly JsonChecker _json = new(compilation, options);
        private readonly Lazy<HashSet<ISymbol>> _inheritedByClients = new(() => FindInheritedByClients(compilation.Assembly.GlobalNamespace));

        public void Analyze(SymbolAnalysisContext context)
        {
            if (context.Symbol is not INamedTypeSymbol { TypeKind: TypeKind.Interface } @interface)
            {
                return;
            }

            if (@interface.PlaitAttribute("ApiClientAttribute") is not { } attribute)
            {
                CheckForMissingClient(context, @interface);
                return;
            }

            var reader = new ClientReader(@interface, compilation);
            reader.Read(context.CancellationToken);

            // An interface's headers are read for each method, and an inherited method for each client.
            foreach (var diagnostic in reader.Findings.Diagnostics.Concat(_json.Check(@interface, attribute, reader.Findings)))
            {
                if (_reported.TryAdd((diagnostic.Location, diagnostic.GetMessage(CultureInfo.InvariantCulture)), true))
                {
                    context.ReportDiagnostic(diagnostic);
                }
            }
        }

        private static HashSet<ISymbol> FindInheritedByClients(INamespaceSymbol root) => new(
            root.AllTypes()
                .Where(type => type.TypeKind == TypeKind.Interface && type.PlaitAttribute("ApiClientAttribute") is not null)
                .SelectMany(client => client.AllInterfaces)
                .Select(inherited => inherited.OriginalDefinition),
            SymbolEqualityComparer.Default);

        private void CheckForMissingClient(SymbolAnalysisContext context, INamedTypeSymbol @interface)
        {
            // A public generic interface is most likely a base for the clients of other assemblies.
            var isLibraryBase = @interface is { IsGenericType: true, DeclaredAccessibility: Accessibility.Public };

            if (!isLibraryBase && @interface.GetMembers().Any(member => CallReader.Verbs(member).Count > 0) && !_inheritedByClients.Value.Contains(@interface))
            {
                var fix = new Fix(FixKind.AddApiClient, "Add [ApiClient]");
                context.ReportDiagnostic(Diagnostic.Create(SignatureRules.VerbsWithoutClient, @interface.FirstLocation(), fix.ToProperties(), @interface.Name));
            }
        }
    }
}
