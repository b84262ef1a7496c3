using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Finds streams that are never read, and pools that are made anew for each call.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CallSiteAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [UsageRules.StreamNotEnumerated, UsageRules.TransportInLoop];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(AnalyzeCall, OperationKind.Invocation);
        context.RegisterOperationAction(AnalyzeCreation, OperationKind.ObjectCreation);
    }

    private static void AnalyzeCall(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;

        if (call.Type?.AsyncElementType() is not null && IsUnused(call) && HasVerb(call.TargetMethod.OriginalDefinition))
        {
            context.ReportDiagnostic(Diagnostic.Create(UsageRules.StreamNotEnumerated, call.Syntax.GetLocation(), call.TargetMethod.Name));
        }
    }

    private static void AnalyzeCreation(OperationAnalysisContext context)
    {
        var creation = (IObjectCreationOperation)context.Operation;
        var isPool = creation.Type.Is("Plait", "Http2Transport") || (creation.Type.Is("Plait", "Http2Handler") && creation.Arguments.IsEmpty);

        if (isPool && FindLoop(creation) is { } loop && !Outlives(creation, loop))
        {
            context.ReportDiagnostic(Diagnostic.Create(UsageRules.TransportInLoop, creation.Syntax.GetLocation(), creation.Type!.Name));
        }
    }

    private static bool HasVerb(IMethodSymbol method) =>
        CallReader.Verbs(method).Count > 0
        || method.ContainingType.AllInterfaces.SelectMany(type => type.GetMembers(method.Name)).Any(member =>
            CallReader.Verbs(member).Count > 0
            && SymbolEqualityComparer.Default.Equals(method.ContainingType.FindImplementationForInterfaceMember(member), method));

    private static bool IsUnused(IOperation value) => value.Parent switch
    {
        // A lambda that returns nothing is how a test checks that the call itself throws.
        IExpressionStatementOperation statement => !statement.IsImplicit || statement.Parent?.Parent is not IAnonymousFunctionOperation,
        ISimpleAssignmentOperation { Target: IDiscardOperation } => true,
        IConversionOperation or IConditionalAccessOperation => IsUnused(value.Parent),
        IArgumentOperation { Parent: IInvocationOperation { TargetMethod.Name: "WithCancellation" or "ConfigureAwait" } wrapped } => IsUnused(wrapped),
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation local } => !Uses(Root(value), local.Symbol).Any(),
        _ => false,
    };

    private static IOperation Root(IOperation operation) => operation.Parent is null ? operation : Root(operation.Parent);

    private static IEnumerable<IOperation> Uses(IOperation scope, ILocalSymbol local) =>
        scope.Descendants().Where(use => use is ILocalReferenceOperation reference && SymbolEqualityComparer.Default.Equals(reference.Local, local));

    private static ILoopOperation? FindLoop(IOperation operation) => operation.Parent switch
    {
        null or IAnonymousFunctionOperation or ILocalFunctionOperation => null,
        ILoopOperation loop when loop.Body == operation => loop,
        var parent => FindLoop(parent),
    };

    /// <summary>A pool that is stored or returned, alone or inside a client, is one of several that are meant to last.</summary>
    private static bool Outlives(IOperation value, ILoopOperation loop) => value.Parent switch
    {
        IConversionOperation or IObjectOrCollectionInitializerOperation or IObjectCreationOperation or ITupleOperation => Outlives(value.Parent, loop),
        IArgumentOperation { Parent: IObjectCreationOperation wrapper } => Outlives(wrapper, loop),
        IArgumentOperation { Parent: IInvocationOperation call } => call.TargetMethod.Name is "Add" or "TryAdd" or "Enqueue" or "Push" or "Insert",
        ISimpleAssignmentOperation { Parent: IObjectOrCollectionInitializerOperation initializer } => Outlives(initializer, loop),
        IAssignmentOperation assignment => assignment is not ISimpleAssignmentOperation { Target: ILocalReferenceOperation },
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation local } => Uses(loop, local.Symbol).Any(use => Outlives(use, loop)),
        IReturnOperation => true,
        _ => false,
    };
}
