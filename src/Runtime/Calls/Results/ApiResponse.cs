using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.WebSockets;
using Plait.Calls;
using Plait.Transports;

namespace Plait;

/// <summary>
/// A result with its status and fields. A method that returns one does not throw <see cref="ApiException"/>, but
/// puts it in <see cref="Error"/>.
/// </summary>
public class ApiResponse : IDisposable
{
    private readonly FinalAddress? _address;

    /// <summary>Set while the body is a stream, whose trailers are yet to come.</summary>
    private readonly Response? _live;

    /// <summary>Whether this is a fake with a failing status, whose error is made of its other properties when first asked for.</summary>
    private readonly bool _needsError;

    /// <summary>Creates a response for a fake. With a status other than 2xx it has an <see cref="Error"/>.</summary>
    /// <param name="statusCode">The status.</param>
    public ApiResponse(HttpStatusCode statusCode)
    {
        StatusCode = statusCode;
        _needsError = !IsSuccessStatusCode;
    }

    /// <summary>Creates a response for a fake, with the status, headers and address of an error.</summary>
    /// <param name="error">What a method with a plain result would throw.</param>
    public ApiResponse(ApiException error)
    {
        ArgumentNullException.ThrowIfNull(error);
        StatusCode = error.StatusCode;
        ReasonPhrase = error.ReasonPhrase;
        Uri = error.GetUri();
        Headers = error.Headers;
        Error = error;
    }

    internal ApiResponse(Request request, Response response, ApiException? error)
    {
        StatusCode = (HttpStatusCode)response.Status;
        ReasonPhrase = response.ReasonPhrase;
        Version = response.Version;
        Headers = error?.Headers ?? HeaderList.CopyOf(response.Fields);
        Trailers = response.IsHandedOver ? HeaderList.Empty : HeaderList.CopyOf(response.Trailers);
        Error = error;
        _address = new FinalAddress(request, response);
        _live = response.IsHandedOver ? response : null;
    }

    /// <summary>The status.</summary>
    public HttpStatusCode StatusCode { get; }

    /// <summary>The server's text for the status, or the usual one where HTTP has none.</summary>
    public string? ReasonPhrase { get => field ??= ReasonPhrases.Of(StatusCode); init; }

    /// <summary>The address that answered, after any redirects. Its path and query may hold secrets. Only a fake can have none.</summary>
    public Uri? Uri { get => field ?? _address?.Uri; init; }

    /// <summary>Whether the status is 2xx. The body may still have been unreadable.</summary>
    public bool IsSuccessStatusCode => (int)StatusCode is >= 200 and < 300;

    /// <summary>Whether there is a result: the status is 2xx and the body could be read, or a WebSocket is open.</summary>
    [MemberNotNullWhen(false, nameof(Error))]
    public bool IsSuccessful => Error is null;

    /// <summary>The version of HTTP that carried the response.</summary>
    public Version Version { get; init; } = HttpVersion.Version20;

    /// <summary>The headers.</summary>
    public HeaderList Headers { get; init; } = HeaderList.Empty;

    /// <summary>The trailers. With a body that is a stream, they are there once it has been read to its end.</summary>
    public HeaderList Trailers { get => _live is null ? field : HeaderList.CopyOf(_live.Trailers); init; } = HeaderList.Empty;

    /// <summary>What a method with a plain result would have thrown.</summary>
    public ApiException? Error
    {
        get => field ??= _needsError ? MakeError() : null;
        private init;
    }

    /// <summary>Throws <see cref="Error"/>, if there is one.</summary>
    public void EnsureSuccess()
    {
        if (Error is not null)
        {
            throw Error;
        }
    }

    /// <summary>Closes a body that is a <see cref="Stream"/> or a WebSocket. No other needs this.</summary>
    [SuppressMessage("Usage", "CA1816", Justification = "No response has a finalizer.")]
    public void Dispose() => CloseContent();

    private protected virtual void CloseContent()
    {
    }

    private ApiException MakeError()
    {
        var error = new ApiException(StatusCode, content: "") { Headers = Headers, ReasonPhrase = ReasonPhrase };
        error.SetUri(Uri);
        return error;
    }
}

/// <summary>A result with its status, fields and body.</summary>
/// <typeparam name="T">The type of the body.</typeparam>
public sealed class ApiResponse<T> : ApiResponse, IDisposable
{
    /// <summary>Creates a response for a fake. With a status other than 2xx it has an <see cref="ApiResponse.Error"/>.</summary>
    /// <param name="statusCode">The status.</param>
    /// <param name="content">The body.</param>
    public ApiResponse(HttpStatusCode statusCode, T? content)
        : base(statusCode)
    {
        Content = content;
    }

    /// <inheritdoc cref="ApiResponse(ApiException)"/>
    public ApiResponse(ApiException error)
        : base(error)
    {
    }

    internal ApiResponse(Request request, Response response, T? content, ApiException? error)
        : base(request, response, error)
    {
        Content = content;
    }

    /// <summary>The body. It is the default value if there was none, or if there is an <see cref="ApiResponse.Error"/>.</summary>
    public T? Content { get; }

    /// <inheritdoc cref="ApiResponse.Dispose"/>
    public new void Dispose() => CloseContent();

    private protected override void CloseContent() => (Content is Stream or WebSocket ? (IDisposable)Content : null)?.Dispose();
}
