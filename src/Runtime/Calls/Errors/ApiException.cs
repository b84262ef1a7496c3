using System.Net;
using Plait.Calls;

namespace Plait;

/// <summary>
/// The server answered, but with a status other than 2xx or with a body that cannot be read as the result. The message
/// names the route, never an argument or the body.
/// </summary>
public class ApiException : Exception
{
    internal ApiException(ApiFailure failure)
        : base(failure.Message, failure.Cause)
    {
        Method = failure.Method;
        Route = failure.Route;
        StatusCode = (HttpStatusCode)failure.Status;
        Headers = failure.Headers;
        Content = failure.Content;
        IsContentTruncated = failure.IsTruncated;
        Problem = failure.Problem;
    }

    /// <summary>The request method.</summary>
    public HttpMethod Method { get; }

    /// <summary>The path of the method's route, with its placeholders.</summary>
    public string Route { get; }

    /// <summary>The response's status.</summary>
    public HttpStatusCode StatusCode { get; }

    /// <summary>The response's headers.</summary>
    public HeaderList Headers { get; }

    /// <summary>The text of the response's body, up to <see cref="ApiOptions.MaxErrorBodySize"/> bytes of it.</summary>
    public string Content { get; }

    /// <summary>Whether <see cref="Content"/> is only the start of the body, which was longer or was cut.</summary>
    public bool IsContentTruncated { get; }

    /// <summary>The body's problem details, if it is <c>application/problem+json</c>.</summary>
    public ApiProblem? Problem { get; }
}

/// <summary>
/// An error whose body has the type that an <see cref="ErrorResponseAttribute{TError}"/> or an
/// <see cref="ErrorEventAttribute{TError}"/> declares.
/// </summary>
/// <typeparam name="TError">The type of the body.</typeparam>
public sealed class ApiException<TError> : ApiException
{
    internal ApiException(ApiFailure failure, TError error)
        : base(failure)
    {
        Error = error;
    }

    /// <summary>The body.</summary>
    public TError Error { get; }
}
