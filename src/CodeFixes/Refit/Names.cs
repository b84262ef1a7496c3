using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plait.Declarations;

namespace Plait.CodeFixes;

/// <summary>Each remaining name of Refit's is kept, renamed or reported. None is passed over.</summary>
internal static class Names
{
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["Refit"] = "Plait",
        ["IApiResponse"] = "ApiResponse",
        ["StreamPart"] = "FilePart",
        ["ByteArrayPart"] = "FilePart",
        ["FileInfoPart"] = "FilePart",
        ["MultipartItem"] = "FilePart",
        ["RefitSettings"] = "ApiOptions",
        ["RestService"] = "PlaitClient",
        ["HttpMethod"] = "Method",
    };

    private static readonly HashSet<string> Kept =
    [
        "GetAttribute", "PostAttribute", "PutAttribute", "PatchAttribute", "DeleteAttribute", "HeadAttribute", "OptionsAttribute",
        "HeadersAttribute", "HeaderAttribute", "HeaderCollectionAttribute", "AuthorizeAttribute", "BodyAttribute", "MultipartAttribute",
        "FormObjectAttribute", "AliasAsAttribute", "QueryAttribute", "UrlAttribute", "TimeoutAttribute", "ApiResponse", "ApiException",
        "IsSuccessStatusCode", "IsSuccessful", "Error", "ReasonPhrase", "Dispose", "GetContentAs", "TryGetContentAs", "FileName", "ContentType",
        "PagedAttribute", "PageTokenAttribute", "PagedEnumerable", "Items", "Next", "NextHeader", "Total", "WithPrefetch", "WithMaxPages",
    ];

    public static void Move(SimpleNameSyntax name, Edits edits)
    {
        var symbol = edits.SymbolOf(name) is IMethodSymbol { MethodKind: MethodKind.Constructor } constructor ? constructor.ContainingType : edits.SymbolOf(name);

        if (!symbol.IsRefit() || symbol is IParameterSymbol || name.IsVar || edits.IsSettled(name) || edits.Model.GetAliasInfo(name) is not null)
        {
            return;
        }

        var owner = symbol is ITypeSymbol ? null : symbol!.ContainingType?.Name;
        var next = Next(name);

        switch (symbol!.Name)
        {
            case var _ when owner is "RefitSettings" or "ValidationApiException":
                edits.Report(name, Advice.For(owner == "RefitSettings" ? symbol.Name : owner));
                break;

            case "RequestMessage" when next is { Identifier.ValueText: "RequestUri" }:
                edits.Replace(name.SpanStart, next.Span.End, IsOfException(owner) ? "GetUri()" : "Uri");
                break;

            case "Uri" when IsOfException(owner):
                edits.Replace(name.Span, "GetUri()");
                break;

            case "StatusCode" when next is { Identifier.ValueText: "Value" }:
                edits.Replace(name.Span.End, next.Span.End, "");
                break;

            case "StatusCode" when next is { Identifier.ValueText: "GetValueOrDefault", Parent.Parent: InvocationExpressionSyntax { ArgumentList.Arguments: [] } call }:
                edits.Replace(name.Span.End, call.Span.End, "");
                break;

            case "StatusCode" when next is { Identifier.ValueText: "HasValue" or "GetValueOrDefault" }:
                edits.Report(name, "StatusCode is never null, since a call that gets no response throws.");
                break;

            case "StatusCode" when next is not null && name.GetLastToken().GetNextToken() is { Text: "?" } question:
                edits.Replace(question.Span, "");
                break;

            case "Headers" when next?.Identifier.ValueText is "GetValues" or "TryGetValues" or "Contains":
            case "StatusCode" or "Content" or "Version" or "CollectionFormat" or "BodySerializationMethod":
                break;

            case var known when Renamed.TryGetValue(known, out var ours):
                edits.Rename(name, ours);
                break;

            case var other when !Kept.Contains(other) && owner is not ("CollectionFormat" or "BodySerializationMethod"):
                edits.Report(name, Advice.For(other));
                break;
        }
    }

    private static bool IsOfException(string? owner) => owner is "ApiException" or "ApiExceptionBase";

    /// <summary>The member that is accessed on this one, after any <c>!</c> or <c>?</c>.</summary>
    private static SimpleNameSyntax? Next(SimpleNameSyntax name)
    {
        var token = name.GetLastToken().GetNextToken();
        token = token.Text is "!" or "?" ? token.GetNextToken() : token;
        return token.Text == "." ? token.GetNextToken().Parent as SimpleNameSyntax : null;
    }
}
