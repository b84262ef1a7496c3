namespace Plait.CodeFixes;

/// <summary>What to do about each part of Refit that the fix cannot convert.</summary>
internal static class Advice
{
    public static string For(string name) => $"{name.Replace("Attribute", "")} was not converted. " + name switch
    {
        "AuthorizationHeaderValueGetter" => "Set ApiOptions.TokenProvider, which keeps its token; for one of each call, use an interceptor.",
        "ContentSerializer" or "NewtonsoftJsonContentSerializer" or "SystemTextJsonContentSerializer" or "XmlContentSerializer" or "IHttpContentSerializer" =>
            "Set ApiOptions.Json, or ApiOptions.Serializer as in docs/recipes.md.",
        "UrlParameterFormatter" or "UrlParameterKeyFormatter" or "FormUrlEncodedParameterFormatter" => "Set ApiOptions.ValuesFollowJson, or [Query(Format = ...)].",
        "CollectionFormat" => "Give each list its [Query(CollectionFormat...)].",
        "HttpMessageHandlerFactory" => "Give PlaitClient.For an HttpClient with that handler.",
        "ExceptionFactory" or "DeserializationExceptionFactory" => "Declare [ErrorResponse<T>], or throw from an interceptor.",
        "ValidationApiException" or "ProblemDetails" => "Catch ApiException, and read its Problem.",
        "ApiRequestException" or "ApiExceptionBase" or "HasRequestError" or "IsReceived" =>
            "A call that gets no response throws HttpRequestException or TimeoutException, also one that returns ApiResponse.",
        "HasResponseError" => "Read Error, which is an ApiException.",
        "Headers" or "ContentHeaders" => "All headers are in Headers, by name: Headers[\"ETag\"].",
        "RequestMessage" => "Read Uri or Method, or see the request in an interceptor.",
        "PropertyAttribute" => "Pass the value to the handler in a header or an AsyncLocal; left as it is, it would be sent in the query.",
        "Create" or "new ApiResponse" => "For a fake, write new ApiResponse<T>(status, content) or new ApiException(status, content).",
        "a part's name" or "AttachmentNameAttribute" => "Name the part with [AliasAs] on its parameter, and the file in a FilePart.",
        "JsonLines" => "Pass an IAsyncEnumerable<T>.",
        _ => "See docs/refit.md.",
    };
}
