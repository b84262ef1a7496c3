using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Plait.Generator;

namespace Plait.Analyzers;

/// <summary>Reports what is wrong with an [ApiClient] interface, as the generator's own parser finds it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ClientAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Rules.ConnectWithoutAuthority,
        Rules.InvalidConnectAuthority,
        Rules.SchemeOrPathOnConnect,
        Rules.ContentOnConnect,
        Rules.ConnectResultIsNoTunnel,
        Rules.MisplacedProtocol,
        Rules.MisusedWebSocket,
        Rules.InvalidField,
        Rules.PseudoHeader,
        Rules.ConnectionSpecificField,
        Rules.InvalidTe,
        Rules.RepeatedField,
        Rules.DerivedField,
        Rules.ForbiddenTrailer,
        Rules.HardCodedCredential,
        Rules.InvalidRoute,
        Rules.UnboundPlaceholder,
        Rules.NoTextForm,
        Rules.Fragment,
        Rules.Backslash,
        Rules.NullableSegment,
        Rules.RepeatedQueryKey,
        Rules.NotExactlyOneVerb,
        Rules.UnsupportedResult,
        Rules.UnsupportedParameter,
        Rules.ConflictingParameters,
        Rules.BodyWithMultipart,
        Rules.EventsWithoutStream,
        Rules.InvalidAttributeValue,
        Rules.ClientCannotBeDeclared,
        Rules.VerbsWithoutClient,
        Rules.BodyWithoutMeaning,
        Rules.BodyResultOnHead,
        Rules.ReconnectWithSpentBody,
        Rules.StreamWithoutCancellation,
        Rules.MissingFromJsonContext,
        Rules.NoJsonContext,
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
            foreach (var diagnostic in reader.Findings.Diagnostics.Concat(_json.Check(@interface, attribute, reader.Findings.JsonTypes)))
            {
                if (_reported.TryAdd((diagnostic.Location, diagnostic.GetMessage(CultureInfo.InvariantCulture)), true))
                {
                    context.ReportDiagnostic(diagnostic);
                }
            }
        }

        private static HashSet<ISymbol> FindInheritedByClients(INamespaceSymbol root) => new(
            AllTypes(root)
                .Where(type => type.TypeKind == TypeKind.Interface && type.PlaitAttribute("ApiClientAttribute") is not null)
                .SelectMany(client => client.AllInterfaces)
                .Select(inherited => inherited.OriginalDefinition),
            SymbolEqualityComparer.Default);

        private static IEnumerable<INamedTypeSymbol> AllTypes(INamespaceSymbol space) =>
            space.DeclaredTypes().Concat(space.GetNamespaceMembers().SelectMany(AllTypes));

        private void CheckForMissingClient(SymbolAnalysisContext context, INamedTypeSymbol @interface)
        {
            // A public generic interface is most likely a base for the clients of other assemblies.
            var isLibraryBase = @interface is { IsGenericType: true, DeclaredAccessibility: Accessibility.Public };

            if (!isLibraryBase && @interface.GetMembers().Any(member => CallReader.Verbs(member).Count > 0) && !_inheritedByClients.Value.Contains(@interface))
            {
                var fix = new Fix(FixKind.AddApiClient, "Add [ApiClient]");
                context.ReportDiagnostic(Diagnostic.Create(Rules.VerbsWithoutClient, @interface.FirstLocation(), fix.ToProperties(), @interface.Name));
            }
        }
    }
}
