using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Text.Json;
using Plait.Calls;
using Plait.CompilerServices;

namespace Plait;

/// <summary>
/// The server answered, but with a status other than 2xx or with a body that cannot be read as the result. The message
/// names the route, never an argument or the body.
/// </summary>
public class ApiException : Exception
{
    private readonly FinalAddress? _address;
    private readonly ApiEndpoint? _endpoint;
    private readonly MapperList _readers;
    private readonly bool _isFake;
    private Uri? _givenUri;

    /// <summary>Creates an error for a fake. With a Content-Type of <c>application/problem+json</c>, it has a <see cref="Problem"/>.</summary>
    /// <param name="statusCode">The response's status.</param>
    /// <param name="content">The text of its body.</param>
    public ApiException(HttpStatusCode statusCode, string content)
        : this(statusCode, content, $"The server answered {(int)statusCode} ({statusCode}).", innerException: null)
    {
    }

    /// <inheritdoc cref="ApiException(HttpStatusCode, string)"/>
    /// <param name="statusCode">The response's status.</param>
    /// <param name="content">The text of its body.</param>
    /// <param name="message">The message.</param>
    /// <param name="innerException">The cause, such as the <see cref="JsonException"/> of a body that does not read.</param>
    public ApiException(HttpStatusCode statusCode, string content, string message, Exception? innerException)
        : base(message, innerException)
    {
        StatusCode = statusCode;
        Content = content ?? "";
        _isFake = true;
    }

    internal ApiException(ApiFailure failure)
        : base(failure.Message, failure.Cause)
    {
        Method = failure.Method;
        Route = failure.Route;
        StatusCode = (HttpStatusCode)failure.Status;
        ReasonPhrase = failure.ReasonPhrase;
        Headers = failure.Headers;
        Content = failure.Content;
        IsContentTruncated = failure.IsTruncated;
        Problem = failure.Problem;
        _address = failure.Address;
        _endpoint = failure.Endpoint;
        _readers = failure.Readers;
    }

    /// <summary>The request method.</summary>
    public HttpMethod Method { get; init; } = HttpMethod.Get;

    /// <summary>The path of the method's route, with its placeholders.</summary>
    public string Route { get; init; } = "";

    /// <summary>The response's status.</summary>
    public HttpStatusCode StatusCode { get; }

    /// <inheritdoc cref="ApiResponse.ReasonPhrase"/>
    public string? ReasonPhrase { get => field ??= ReasonPhrases.Of(StatusCode); init; }

    /// <summary>The response's headers.</summary>
    public HeaderList Headers { get; init; } = HeaderList.Empty;

    /// <summary>The text of the response's body, up to <see cref="ApiOptions.MaxErrorBodySize"/> bytes of it.</summary>
    public string Content { get; }

    /// <summary>Whether <see cref="Content"/> is only the start of the body, which was longer or was cut.</summary>
    public bool IsContentTruncated { get; init; }

    /// <summary>The body's problem details, if it is <c>application/problem+json</c>.</summary>
    public ApiProblem? Problem
    {
        get => field ??= _isFake && Headers["content-type"]?.StartsWith(ApiProblem.MediaType, StringComparison.OrdinalIgnoreCase) == true ? ApiProblem.Parse(Content) : null;
        init;
    }

    /// <summary>
    /// Gives the address that answered, after any redirects. Its path and query may hold secrets, so it is no property, which
    /// a logger would list.
    /// </summary>
    /// <returns>The address. Only a fake can have none.</returns>
    public Uri? GetUri() => _givenUri ?? _address?.Uri;

    /// <summary>Sets the address of a fake's error.</summary>
    /// <param name="uri">What <see cref="GetUri"/> is to give.</param>
    public void SetUri(Uri? uri) => _givenUri = uri;

    /// <summary>Reads <see cref="Content"/> with the client's JSON options or serializer.</summary>
    /// <typeparam name="T">The type of the body. In a trimmed program, the method must declare it, or the client's JSON context list it.</typeparam>
    /// <returns>The body, or the default value if there is none.</returns>
    /// <exception cref="JsonException">The body does not read as that type, or is truncated.</exception>
    public T? GetContentAs<T>() => ErrorBodies.Read<T>(this, _endpoint, _readers);

    /// <summary>Reads <see cref="Content"/> as <see cref="GetContentAs"/> does, if it can be.</summary>
    /// <typeparam name="T">The type of the body.</typeparam>
    /// <param name="content">The body.</param>
    /// <returns>Whether there is a body of that type.</returns>
    public bool TryGetContentAs<T>([NotNullWhen(true)] out T? content)
    {
        try
        {
            content = GetContentAs<T>();
            return content is not null && !string.IsNullOrWhiteSpace(Content);
        }
        catch (JsonException)
        {
            content = default;
            return false;
        }
    }
}

/// <summary>
/// An error whose body has the type that an <see cref="ErrorResponseAttribute{TError}"/> or an
/// <see cref="ErrorEventAttribute{TError}"/> declares.
/// </summary>
/// <typeparam name="TError">The type of the body.</typeparam>
public sealed class ApiException<TError> : ApiException
{
    /// <summary>Creates an error for a fake.</summary>
    /// <param name="statusCode">The response's status.</param>
    /// <param name="error">The body.</param>
    /// <param name="content">Its text.</param>
    public ApiException(HttpStatusCode statusCode, TError error, string content = "")
        : base(statusCode, content)
    {
        Error = error;
    }

    internal ApiException(ApiFailure failure, TError error)
        : base(failure)
    {
        Error = error;
    }

    /// <summary>The body.</summary>
    public TError Error { get; }
}
