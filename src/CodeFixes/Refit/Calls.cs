using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Plait.Declarations;

namespace Plait.CodeFixes;

/// <summary>The calls that create or register a client, and the few of responses and errors that differ.</summary>
internal static class Calls
{
    public const string DefaultJson = "RefitDefaults.CreateJsonOptions()";

    private static readonly Dictionary<string, string> Parameters = new()
    {
        ["refitInterfaceType"] = "api",
        ["client"] = "httpClient",
        ["hostUrl"] = "baseAddress",
        ["services"] = "services",
        ["serviceKey"] = "serviceKey",
        ["settings"] = "options",
        ["settingsAction"] = "options",
    };

    public static void Move(InvocationExpressionSyntax call, Edits edits)
    {
        if (edits.IsSettled(call) || edits.Model.GetOperation(call) is not IInvocationOperation operation || !operation.TargetMethod.IsRefit())
        {
            return;
        }

        var name = (call.Expression as MemberAccessExpressionSyntax)?.Name ?? (call.Expression as MemberBindingExpressionSyntax)?.Name ?? (SimpleNameSyntax)call.Expression;
        var isGeneric = operation.TargetMethod.IsGenericMethod;

        switch (operation.TargetMethod.Name)
        {
            case "For" or "ForGenerated":
                MoveCreation(operation, name, "For", edits);
                break;

            case "AddRefitClient" or "AddRefitGeneratedClient":
                MoveCreation(operation, name, "AddPlaitClient", edits);
                break;

            case "AddKeyedRefitClient" or "AddKeyedRefitGeneratedClient" when isGeneric:
                MoveCreation(operation, name, "AddKeyedPlaitClient", edits);
                break;

            case "GetDefaultJsonSerializerOptions":
                edits.Replace(call.Span, DefaultJson);
                break;

            case "GetContentAsAsync" when FindAwait(call) is { } awaited:
                MakeSynchronous(awaited, call, name, "GetContentAs", edits);
                break;

            case "EnsureSuccessStatusCodeAsync" or "EnsureSuccessfulAsync" when FindAwait(call) is { Parent: ExpressionStatementSyntax } statement:
                MakeSynchronous(statement, call, name, "EnsureSuccess", edits);
                break;
        }
    }

    private static void MoveCreation(IInvocationOperation call, SimpleNameSyntax name, string ours, Edits edits)
    {
        var isRegistration = ours != "For";
        edits.Rename(name, ours);

        if (isRegistration && edits.Model.Compilation.GetTypeByMetadataName("Microsoft.Extensions.DependencyInjection.PlaitServiceCollectionExtensions") is null)
        {
            edits.Report(call.Syntax, "add the package Plait.DependencyInjection to this project.");
        }

        foreach (var argument in call.Arguments.Where(argument => argument.ArgumentKind == ArgumentKind.Explicit))
        {
            if (!Parameters.TryGetValue(argument.Parameter!.Name, out var parameter))
            {
                edits.Report(call.Syntax, $"{ours} has no '{argument.Parameter.Name}'. See docs/refit.md.");
            }
            else if (argument.Syntax.FirstAncestorOrSelf<ArgumentSyntax>() is { } syntax && syntax.Parent?.Parent == call.Syntax)
            {
                MoveArgument(syntax, argument.Parameter.Name, parameter, isRegistration, edits);
            }
        }
    }

    private static void MoveArgument(ArgumentSyntax argument, string theirs, string ours, bool isRegistration, Edits edits)
    {
        var value = argument.Expression;

        if (ours == "options" && edits.Model.GetConstantValue(value) is { HasValue: true, Value: null })
        {
            edits.Remove(((ArgumentListSyntax)argument.Parent!).Arguments, argument);
            return;
        }

        if (argument.NameColon is { } label)
        {
            edits.Replace(label.Name.Span, ours);
        }

        if (theirs == "hostUrl")
        {
            edits.Insert(value.SpanStart, $"new {edits.Name(value, "System", "Uri")}(");
            edits.Insert(value.Span.End, ")");
        }
        else if (theirs == "settings" && isRegistration)
        {
            edits.Insert(value.SpanStart, "_ => ");
        }
    }

    private static AwaitExpressionSyntax? FindAwait(InvocationExpressionSyntax call) => call.Parent switch
    {
        AwaitExpressionSyntax awaited => awaited,
        MemberAccessExpressionSyntax { Name.Identifier.ValueText: "ConfigureAwait", Parent.Parent: AwaitExpressionSyntax awaited } => awaited,
        _ => null,
    };

    private static void MakeSynchronous(AwaitExpressionSyntax awaited, InvocationExpressionSyntax call, SimpleNameSyntax name, string ours, Edits edits)
    {
        edits.Replace(awaited.SpanStart, call.SpanStart, "");
        edits.Rename(name, ours);
        edits.Replace(call.Span.End, awaited.Span.End, "");
    }
}
