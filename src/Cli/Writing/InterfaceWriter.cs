namespace Plait.Cli;

/// <summary>Writes one annotated interface. What all of its methods have in common stands on the interface.</summary>
internal sealed class InterfaceWriter(CodeWriter code, ApiInterface api)
{
    private const int LongestLine = 140;

    private static readonly string[] VerbsWithAttributes = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

    private readonly string? _accept = api.Methods.Exists(method => method.Result.Accept == MediaTypes.Json) ? MediaTypes.Json : null;

    private readonly List<string> _commonErrors = [.. ErrorsOf(api.Methods[0]).Where(error => api.Methods.TrueForAll(method => ErrorsOf(method).Contains(error)))];

    public void Write()
    {
        var isDerived = char.IsAsciiLetterUpper(api.Name[1]) && !api.Name.EndsWith("Client", StringComparison.Ordinal);
        var name = isDerived ? null : $"Name = {Literals.Of(api.ClientName)}";
        var prefix = api.Prefix is null ? null : $"Prefix = {Literals.Of(api.Prefix)}";

        code.Describe(api.Remarks);
        code.Line($"[{Literals.Attribute("ApiClient", name, prefix)}]");
        WriteHeaders(_accept is null ? [] : [$"Accept: {_accept}"]);
        _commonErrors.ForEach(error => code.Line($"[{error}]"));
        code.Open($"public partial interface {api.Name}");
        api.Methods.ForEach(WriteMethod);
        code.Close();
    }

    private static IEnumerable<string> ErrorsOf(Method method) =>
        method.Errors.Select(error => Literals.Attribute($"ErrorResponse<{InAttribute(error.Type)}>", error.Statuses.Select(status => $"{status}")));

    /// <summary>An attribute's type argument cannot say that a reference may be null.</summary>
    private static string InAttribute(ApiType type) => Literals.Of(Strip(type));

    private static ApiType Strip(ApiType type) =>
        type is CollectionType collection ? collection with { Item = Strip(collection.Item), IsNullable = false } : type.NotNull;

    private static string ReturnTypeOf(Method method) => method switch
    {
        { Paging: { } paging } => $"PagedEnumerable<{Literals.Of(method.Result.Type!.OrNull(method.Result.Type is ListType))}, {Literals.Of(paging.Item)}>",
        { Result: { Kind: ResultKind.Stream, Type: { } item } } => $"IAsyncEnumerable<{Literals.Of(item)}>",
        { Result: { Kind: ResultKind.Response, Type: { } content } } => $"Task<ApiResponse<{Literals.Of(content)}>>",
        { Result.Kind: ResultKind.Response } => "Task<ApiResponse>",
        { Result.Type: { } value } => $"Task<{Literals.Of(value)}>",
        _ => "Task",
    };

    private static string Declare(Parameter parameter)
    {
        var attributes = parameter.Attributes.Count == 0 ? "" : $"[{string.Join(", ", parameter.Attributes)}] ";
        return $"{attributes}{Literals.Of(parameter.Type)} {Literals.Identifier(parameter.Name)}{(parameter.IsRequired ? "" : $" = {parameter.Default}")}";
    }

    private void WriteMethod(Method method)
    {
        code.Separate();
        WriteComments(method);

        var verb = VerbsWithAttributes.Contains(method.Verb)
            ? $"{Words.Pascal(method.Verb)}({Literals.Of(method.Route)})"
            : $"Request({Literals.Of([method.Verb, method.Route])})";

        string[] errorEvent = method.Result.ErrorEvent is { } error ? [$"ErrorEvent<{InAttribute(error)}>"] : [];
        var accept = method.Result.Accept is { } own && own != _accept ? $"Accept: {own}" : null;

        code.Line($"[{string.Join(", ", [verb, .. method.Attributes, .. method.Result.Attributes, .. errorEvent])}]");
        WriteHeaders(accept is null ? method.Headers : [accept, .. method.Headers]);

        foreach (var attribute in ErrorsOf(method).Except(_commonErrors).Concat(method.Paging is { } paging ? [Literals.Attribute("Paged", paging.Arguments)] : []))
        {
            code.Line($"[{attribute}]");
        }

        WriteSignature(method);
        AllowWhatTheDocumentAsks(method);
    }

    private void WriteComments(Method method)
    {
        code.Comment("summary", method.Remarks.Text);
        code.Comment("remarks", method.Details);

        foreach (var parameter in method.Parameters)
        {
            code.Comment("param", parameter.Remarks.Text, parameter.Name);
        }

        if (method.Remarks.IsDeprecated)
        {
            code.Line("[Obsolete]");
        }
    }

    private void WriteHeaders(IReadOnlyList<string> lines)
    {
        if (lines.Count > 0)
        {
            code.Line($"[Headers({Literals.Of(lines)})]");
        }
    }

    private void WriteSignature(Method method)
    {
        var start = $"{ReturnTypeOf(method)} {method.Name}(";
        List<string> parameters = [.. method.Parameters.Select(Declare), "CancellationToken cancellationToken = default"];

        if (start.Length + parameters.Sum(parameter => parameter.Length + 2) <= LongestLine)
        {
            code.Line($"{start}{string.Join(", ", parameters)});");
            return;
        }

        code.Line(start);

        foreach (var (index, parameter) in parameters.Index())
        {
            code.Line($"    {parameter}{(index == parameters.Count - 1 ? ");" : ",")}");
        }
    }

    private void AllowWhatTheDocumentAsks(Method method)
    {
        var body = method.Parameters.FirstOrDefault(parameter => parameter.Place == ParameterPlace.Body);

        if (body is not null && method.Verb is "GET" or "HEAD")
        {
            code.Allowed["PLT039, PLT041"] = "The document gives a GET a body.";
        }

        if (body?.Type.Declared is FormDeclaration { Members: [_] } or FormDeclaration { Name: [.., 'I', 'd'] })
        {
            code.Allowed["PLT027"] = "A form with one field is no id.";
        }
    }
}
