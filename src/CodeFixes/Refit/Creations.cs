using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Plait.Declarations;

namespace Plait.CodeFixes;

/// <summary>The <c>new</c> expressions of Refit's parts and settings.</summary>
internal static class Creations
{
    public static void Move(BaseObjectCreationExpressionSyntax creation, Edits edits)
    {
        if (edits.IsSettled(creation) || edits.Model.GetOperation(creation) is not IObjectCreationOperation { Type: { } type } operation || !type.IsRefit())
        {
            return;
        }

        var arguments = operation.Arguments
            .Where(argument => argument is { ArgumentKind: ArgumentKind.Explicit })
            .ToDictionary(argument => argument.Parameter!.Name, argument => argument.Syntax.FirstAncestorOrSelf<ArgumentSyntax>()!);

        switch (type.Name)
        {
            case "StreamPart" or "ByteArrayPart" or "FileInfoPart":
                MovePart(creation, type.Name, arguments, edits);
                break;

            case "RefitSettings":
                MoveSettings(creation, arguments, edits);
                break;

            case "ApiResponse":
                edits.Report(creation, Advice.For("new ApiResponse"));
                break;
        }
    }

    private static void MovePart(BaseObjectCreationExpressionSyntax creation, string kind, Dictionary<string, ArgumentSyntax> arguments, Edits edits)
    {
        var content = arguments["value"];
        var list = creation.ArgumentList!;

        if (content.NameColon is { } label)
        {
            edits.Replace(label.Name.Span, "content");
        }

        // A collection expression cannot become a ReadOnlyMemory.
        if (content.Expression is CollectionExpressionSyntax)
        {
            edits.Insert(content.Expression.SpanStart, "(byte[])");
        }

        if (kind == "FileInfoPart")
        {
            var isSimple = content.Expression is SimpleNameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax or ObjectCreationExpressionSyntax;
            edits.Insert(content.Expression.SpanStart, isSimple ? "new FileRange(" : "new FileRange((");
            edits.Insert(content.Expression.Span.End, isSimple ? ".FullName)" : ").FullName)");
        }

        if (arguments.TryGetValue("name", out var name) && !IsNull(name, edits))
        {
            edits.Report(creation, Advice.For("a part's name"));
        }
        else if (name is not null)
        {
            edits.Remove(list.Arguments, name);
        }

        if (!arguments.TryGetValue("contentType", out var type))
        {
            return;
        }

        edits.Remove(list.Arguments, type);

        var given = edits.Model.GetConstantValue(type.Expression) is { HasValue: true, Value: var constant }
            ? constant is string { Length: > 0 } ? $"{type.Expression}" : null
            : $"{(type.Expression is SimpleNameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax ? type.Expression : $"({type.Expression})")} ?? \"application/octet-stream\"";

        if (given is not null)
        {
            AddToInitializer(creation, $"ContentType = {given}", edits);
        }
    }

    private static void MoveSettings(BaseObjectCreationExpressionSyntax creation, Dictionary<string, ArgumentSyntax> arguments, Edits edits)
    {
        if (arguments.Count == 1 && JsonOf(arguments.Values.Single().Expression, edits) is { } json)
        {
            edits.Replace(creation.ArgumentList!.Span, creation is ObjectCreationExpressionSyntax ? "" : "()");
            AddToInitializer(creation, $"Json = {json}", edits);
        }
        else if (arguments.Count > 0)
        {
            edits.Report(creation, Advice.For("ContentSerializer"));
        }

        foreach (var setting in creation.Initializer?.Expressions.OfType<AssignmentExpressionSyntax>() ?? [])
        {
            if (setting.Left.ToString() == "ContentSerializer" && JsonOf(setting.Right, edits) is { } options)
            {
                edits.Replace(setting.Span, $"Json = {options}");
            }
        }
    }

    /// <summary>The options of a new SystemTextJsonContentSerializer, or null for any other serializer.</summary>
    private static string? JsonOf(ExpressionSyntax serializer, Edits edits)
    {
        if (serializer is not ObjectCreationExpressionSyntax creation || edits.SymbolOf(creation)?.ContainingType.Name != "SystemTextJsonContentSerializer")
        {
            return null;
        }

        var options = creation.ArgumentList?.Arguments.FirstOrDefault()?.Expression.ToString();
        return options?.Replace("SystemTextJsonContentSerializer.GetDefaultJsonSerializerOptions()", Calls.DefaultJson) ?? Calls.DefaultJson;
    }

    private static bool IsNull(ArgumentSyntax argument, Edits edits) => edits.Model.GetConstantValue(argument.Expression) is { HasValue: true, Value: null };

    private static void AddToInitializer(BaseObjectCreationExpressionSyntax creation, string setting, Edits edits)
    {
        if (creation.Initializer is { } initializer)
        {
            edits.Insert(initializer.OpenBraceToken.Span.End, $" {setting},");
        }
        else
        {
            edits.Insert(creation.Span.End, $" {{ {setting} }}");
        }
    }
}
