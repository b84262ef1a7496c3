using System.Net.ServerSentEvents;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace Plait.Testing;

/// <summary>
/// One request and its response. A response that is still open ends when its handler does. Headers are sent unchecked, so
/// that a test can send bad ones. Once <see cref="Aborted"/> has fired, reads and writes throw <see cref="IOException"/>.
/// </summary>
public sealed class TestExchange
{
    internal TestExchange(ServerStream stream)
    {
        Stream = stream;
        Body = new ExchangeStream(stream);
    }

    /// <summary>The request's method, target and fields.</summary>
    public TestRequest Request => Stream.Request;

    /// <summary>Reads the request's body, and after <see cref="SendHeaders"/> writes the response's, both under flow control.</summary>
    public Stream Body { get; }

    /// <summary>Fires when the stream is reset or its connection ends. That also ends every wait on this exchange.</summary>
    public CancellationToken Aborted => Stream.Aborted;

    internal ServerStream Stream { get; }

    /// <summary>Waits for the rest of the request, whose <see cref="TestRequest.Body"/> and trailers are then whole.</summary>
    public async Task<TestRequest> ReadToEndAsync()
    {
        await Body.CopyToAsync(System.IO.Stream.Null).ConfigureAwait(false);
        return Request;
    }

    /// <summary>Sends a 1xx response, or the final status and headers.</summary>
    public void SendHeaders(int status, params IEnumerable<HeaderField> headers) => Stream.SendHead(status, headers, endStream: false);

    /// <summary>Sends part of the body in UTF-8, after the status 200 if none has been sent.</summary>
    public Task WriteAsync(string text)
    {
        SendHeadersOnce("text/plain; charset=utf-8");
        return Body.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask();
    }

    /// <summary>Sends a server-sent event, after the headers of an event stream if none have been sent.</summary>
    /// <param name="data">Text as it is, and anything else as JSON.</param>
    /// <param name="name">The event's name.</param>
    /// <param name="id">The event's id.</param>
    /// <param name="retry">How long the client is to wait before it reconnects.</param>
    public Task SendEventAsync(object? data, string? name = null, string? id = null, TimeSpan? retry = null)
    {
        var item = new SseItem<string>(data as string ?? JsonSerializer.Serialize(data, JsonSerializerOptions.Web), name) { EventId = id, ReconnectionInterval = retry };
        SendHeadersOnce("text/event-stream");
        return SseFormatter.WriteAsync(AsyncEnumerable.Repeat(item, 1), Body);
    }

    /// <summary>Ends the response, with trailers if there are any.</summary>
    public void End(params IReadOnlyCollection<HeaderField> trailers) => Stream.End(trailers);

    /// <summary>Sends a whole response.</summary>
    /// <param name="status">The status.</param>
    /// <param name="body">Null for none. A string is sent as text, a byte array as it is, and anything else as JSON.</param>
    /// <param name="headers">More headers, or another content-type.</param>
    public async Task RespondAsync(int status, object? body = null, params IReadOnlyCollection<HeaderField> headers)
    {
        if (body is null)
        {
            Stream.SendHead(status, headers, endStream: true);
            return;
        }

        var (type, bytes) = body switch
        {
            string text => ("text/plain; charset=utf-8", Encoding.UTF8.GetBytes(text)),
            byte[] raw => ("application/octet-stream", raw),
            _ => ("application/json", JsonSerializer.SerializeToUtf8Bytes(body, JsonSerializerOptions.Web)),
        };

        SendHeaders(status, headers.WithDefaults(new("content-type", type), new("content-length", $"{bytes.Length}")));
        await Body.WriteAsync(bytes).ConfigureAwait(false);
        End();
    }

    /// <summary>Sends a file, or a range of one, as a whole response. If a read fails, the stream is reset with INTERNAL_ERROR.</summary>
    /// <param name="path">The file.</param>
    /// <param name="offset">Where the range starts.</param>
    /// <param name="length">The most that is sent, or null for all the rest.</param>
    /// <param name="prepare">Sets the status and headers, knowing the file's size and date.</param>
    public async Task RespondWithFileAsync(string path, long offset = 0, long? length = null, Action<FileResponse>? prepare = null)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete, options: FileOptions.Asynchronous);
        await RespondWithOpenFileAsync(file, offset, length, prepare).ConfigureAwait(false);
    }

    /// <summary>As <see cref="RespondWithFileAsync"/>, from a handle that stays open and that many responses may share.</summary>
    public Task RespondWithOpenFileAsync(SafeFileHandle file, long offset = 0, long? length = null, Action<FileResponse>? prepare = null)
    {
        var response = new FileResponse(file, offset, length);
        prepare?.Invoke(response);
        return response.SendAsync(this);
    }

    /// <summary>Promises a GET of <paramref name="path"/>, for you to answer and end. Null if the client takes no push now.</summary>
    public TestExchange? Push(string path) => Stream.Promise(path) is { } pushed ? new TestExchange(pushed) : null;

    /// <summary>Answers a CONNECT with 200, and gives the tunnel.</summary>
    public Stream AcceptTunnel(params IEnumerable<HeaderField> headers)
    {
        Expect(Request.Method == "CONNECT", "a CONNECT");
        SendHeaders(200, headers);
        return Body;
    }

    /// <summary>Accepts a WebSocket (RFC 8441).</summary>
    public WebSocket AcceptWebSocket(string? subprotocol = null, params IEnumerable<HeaderField> headers)
    {
        Expect(Request.Protocol == "websocket", "a WebSocket's handshake");
        SendHeaders(200, subprotocol is null ? headers : headers.Append(new("sec-websocket-protocol", subprotocol)));
        return WebSocket.CreateFromStream(Body, new WebSocketCreationOptions { IsServer = true, SubProtocol = subprotocol });
    }

    /// <summary>Resets the stream with REFUSED_STREAM, which tells the client that it may send the request again.</summary>
    public void Refuse() => Reset(Http2ErrorCode.RefusedStream);

    /// <summary>Resets the stream, after what has been written.</summary>
    public void Reset(Http2ErrorCode code = Http2ErrorCode.InternalError) => Stream.Reset(code);

    /// <summary>Sends GOAWAY. With NO_ERROR the open streams go on; any other code closes the connection.</summary>
    public void GoAway(Http2ErrorCode code = Http2ErrorCode.NoError, string debugText = "") => Stream.Connection.Change(() =>
    {
        Stream.Connection.Session.SendGoAway(code, Encoding.UTF8.GetBytes(debugText));

        if (code != Http2ErrorCode.NoError)
        {
            Stream.Connection.Close();
        }
    });

    /// <summary>Neither reads nor writes until the client gives up or the server is disposed.</summary>
    public async Task StallAsync() => await Task.Delay(Timeout.Infinite, Aborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Closes the connection without a word, after what has been written.</summary>
    public void CutConnection() => Stream.Connection.Change(Stream.Connection.Close);

    private void SendHeadersOnce(string contentType)
    {
        if (!Stream.HasResponded)
        {
            SendHeaders(200, new HeaderField("content-type", contentType));
        }
    }

    private void Expect(bool isSo, string what)
    {
        if (!isSo)
        {
            throw new InvalidOperationException($"{Request} is not {what}.");
        }
    }
}
