using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.WebSockets;
using Plait.Transports;

namespace Plait;

/// <summary>
/// A result with its status and fields. A method that returns one does not throw <see cref="ApiException"/>, but
/// puts it in <see cref="Error"/>.
/// </summary>
public class ApiResponse
{
    private readonly HeaderList _trailers;

    /// <summary>Set while the body is a stream, whose trailers are yet to come.</summary>
    private readonly Response? _live;

    internal ApiResponse(Response response, ApiException? error)
    {
        StatusCode = (HttpStatusCode)response.Status;
        Version = response.Version;
        Headers = error?.Headers ?? HeaderList.CopyOf(response.Fields);
        Error = error;
        _live = response.IsHandedOver ? response : null;
        _trailers = response.IsHandedOver ? HeaderList.Empty : HeaderList.CopyOf(response.Trailers);
    }

    /// <summary>The status.</summary>
    public HttpStatusCode StatusCode { get; }

    /// <summary>Whether the status is 2xx. The body may still have been unreadable.</summary>
    public bool IsSuccessStatusCode => (int)StatusCode is >= 200 and < 300;

    /// <summary>Whether there is a result: the status is 2xx and the body could be read, or a WebSocket is open.</summary>
    [MemberNotNullWhen(false, nameof(Error))]
    public bool IsSuccessful => Error is null;

    /// <summary>The version of HTTP that carried the response.</summary>
    public Version Version { get; }

    /// <summary>The headers.</summary>
    public HeaderList Headers { get; }

    /// <summary>The trailers. With a body that is a stream, they are there once it has been read to its end.</summary>
    public HeaderList Trailers => _live is null ? _trailers : HeaderList.CopyOf(_live.Trailers);

    /// <summary>What a method with a plain result would have thrown.</summary>
    public ApiException? Error { get; }

    /// <summary>Throws <see cref="Error"/>, if there is one.</summary>
    public void EnsureSuccess()
    {
        if (Error is not null)
        {
            throw Error;
        }
    }
}

/// <summary>A result with its status, fields and body.</summary>
/// <typeparam name="T">The type of the body.</typeparam>
public sealed class ApiResponse<T> : ApiResponse, IDisposable
{
    internal ApiResponse(Response response, T? content, ApiException? error)
        : base(response, error)
    {
        Content = content;
    }

    /// <summary>The body. It is the default value if there was none, or if there is an <see cref="ApiResponse.Error"/>.</summary>
    public T? Content { get; }

    /// <summary>Closes a body that is a <see cref="Stream"/> or a WebSocket. No other needs this.</summary>
    public void Dispose() => (Content is Stream or WebSocket ? (IDisposable)Content : null)?.Dispose();
}
