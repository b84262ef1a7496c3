using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Applies the rules for fields, targets and settings to constants that are given to the connection API.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ConnectionApiAnalyzer : DiagnosticAnalyzer
{
    private static readonly Dictionary<string, (int Minimum, int Maximum)> Ranges = new()
    {
        ["Http2Settings.HeaderTableSize"] = (0, int.MaxValue),
        ["Http2Settings.MaxConcurrentStreams"] = (0, int.MaxValue),
        ["Http2Settings.InitialWindowSize"] = (0, int.MaxValue),
        ["Http2Settings.MaxFrameSize"] = (16_384, 16_777_215),
        ["Http2Settings.MaxHeaderListSize"] = (0, int.MaxValue),
        ["Http2Priority.Urgency"] = (0, 7),
        ["Http2Limits.MaxContinuationFrames"] = (0, int.MaxValue),
        ["Http2Limits.MaxInformationalResponses"] = (0, int.MaxValue),
        ["Http2Limits.MaxEmptyFrames"] = (0, int.MaxValue),
        ["Http2Limits.MaxQueuedReplies"] = (1, int.MaxValue),
        ["Http2Limits.MaxPushes"] = (1, int.MaxValue),
        ["Http2Limits.MaxQueuedNotices"] = (1, int.MaxValue),
        ["Http2ConnectionOptions.MaxStreamWindow"] = (0, 1 << 30),
        ["Http2ConnectionOptions.PaddingBlockSize"] = (0, 256),
        ["Http2Options.MaxConnectionsPerOrigin"] = (1, int.MaxValue),
        ["Http2Options.MaxStreamsPerConnection"] = (1, int.MaxValue),
        ["Http2Options.MaxResends"] = (0, int.MaxValue),
        ["Http2Options.MaxRedirects"] = (0, int.MaxValue),
        ["Http2Options.MaxDecodedBufferSize"] = (0, int.MaxValue),
    };

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        ConnectRules.ConnectWithoutAuthority,
        ConnectRules.InvalidConnectAuthority,
        ConnectRules.SchemeOrPathOnConnect,
        ConnectRules.ContentOnConnect,
        ConnectRules.MisplacedProtocol,
        HeaderRules.InvalidField,
        HeaderRules.PseudoHeader,
        HeaderRules.ConnectionSpecificField,
        HeaderRules.InvalidTe,
        HeaderRules.RepeatedField,
        HeaderRules.DerivedField,
        HeaderRules.ForbiddenTrailer,
        HeaderRules.HardCodedCredential,
        RouteRules.InvalidRoute,
        UsageRules.SettingOutOfRange,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(AnalyzeMessage, OperationKind.ObjectCreation, OperationKind.Invocation);
        context.RegisterOperationAction(AnalyzeSetting, OperationKind.SimpleAssignment);
    }

    private static void AnalyzeMessage(OperationAnalysisContext context)
    {
        var operation = context.Operation;

        if (!ConstantMessage.IsMessage(operation) && !(ConstantMessage.IsField(operation) && !ConstantMessage.IsInMessage(operation)))
        {
            return;
        }

        var findings = new Findings(operation.Syntax.GetLocation());
        new ConstantMessage(operation, findings).Check();

        foreach (var diagnostic in findings.Diagnostics)
        {
            context.ReportDiagnostic(diagnostic);
        }
    }

    private static void AnalyzeSetting(OperationAnalysisContext context)
    {
        if (context.Operation is ISimpleAssignmentOperation { Target: IPropertyReferenceOperation { Property: var property }, Value: var argument }
            && argument.ConstantValue.Value is int value
            && property.ContainingType.Is("Plait", property.ContainingType.Name)
            && Ranges.TryGetValue($"{property.ContainingType.Name}.{property.Name}", out var range)
            && (value < range.Minimum || value > range.Maximum))
        {
            context.ReportDiagnostic(Diagnostic.Create(UsageRules.SettingOutOfRange, argument.Syntax.GetLocation(), property.Name, range.Minimum, range.Maximum));
        }
    }
}
