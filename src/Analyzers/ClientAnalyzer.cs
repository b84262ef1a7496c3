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
        Rules.InvalidField,
        Rules.PseudoHeader,
        Rules.InvalidRoute,
        Rules.UnboundPlaceholder,
        Rules.NoTextForm,
        Rules.NotExactlyOneVerb,
        Rules.UnsupportedResult,
        Rules.UnsupportedParameter,
        Rules.ConflictingParameters,
        Rules.BodyWithMultipart,
        Rules.EventsWithoutStream,
        Rules.InvalidAttributeValue,
        Rules.ClientCannotBeDeclared,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // An interface that a tool wrote, say from OpenAPI, gets a client too, and so must hear of its faults.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();

        context.RegisterCompilationStartAction(static start =>
        {
            var reported = new ConcurrentDictionary<(Location, string), bool>();
            start.RegisterSymbolAction(symbol => Analyze(symbol, reported), SymbolKind.NamedType);
        });
    }

    private static void Analyze(SymbolAnalysisContext context, ConcurrentDictionary<(Location, string), bool> reported)
    {
        if (context.Symbol is not INamedTypeSymbol { TypeKind: TypeKind.Interface } @interface
            || @interface.PlaitAttribute("ApiClientAttribute") is null)
        {
            return;
        }

        var reader = new ClientReader(@interface, context.Compilation);
        reader.Read(context.CancellationToken);

        // An interface's headers are read for each method, and an inherited method for each client.
        foreach (var diagnostic in reader.Findings.Diagnostics)
        {
            if (reported.TryAdd((diagnostic.Location, diagnostic.GetMessage(CultureInfo.InvariantCulture)), true))
            {
                context.ReportDiagnostic(diagnostic);
            }
        }
    }
}
