namespace Plait.Protocol;

/// <summary>A request fails with an <see cref="HttpRequestException"/>, and a stream with an <see cref="IOException"/>.</summary>
internal static class StreamErrors
{
    /// <summary>The types that HttpClient's own streams throw. gRPC maps the code of the first to its status.</summary>
    public static HttpIOException AsIOException(this HttpRequestException error) =>
        error is Http2Exception { HttpRequestError: HttpRequestError.HttpProtocolError, ErrorCode: { } code }
            ? new HttpProtocolException((long)code, error.Message, error)
            : new HttpIOException(error.HttpRequestError, error.Message, error);

    public static HttpRequestException AsRequestException(this IOException error) =>
        error.InnerException as HttpRequestException
        ?? new HttpRequestException((error as HttpIOException)?.HttpRequestError ?? HttpRequestError.ResponseEnded, error.Message, error);
}
