using System.Net.WebSockets;
using System.Runtime.CompilerServices;
using System.Text;
using Plait.Buffers;
using Plait.Calls;
using Plait.Protocol;

namespace Plait;

/// <summary>
/// A WebSocket of typed messages. A <see cref="string"/> travels as text, a byte array as binary, and anything else as
/// JSON text. Any number of callers may send while one reads.
/// </summary>
/// <typeparam name="TOut">What is sent.</typeparam>
/// <typeparam name="TIn">What is received.</typeparam>
public sealed class WebSocketChannel<TOut, TIn> : IAsyncDisposable
{
    private readonly WebSocket _socket;
    private readonly TypedJson<TOut> _writer;
    private readonly TypedJson<TIn> _reader;
    private volatile bool _isDisposed;

    /// <summary>Creates a channel on any open socket, such as a fake's end of a pair. Its JSON has the web defaults.</summary>
    /// <param name="socket">The socket, which is disposed with the channel.</param>
    public WebSocketChannel(WebSocket socket)
        : this(Require.NotNull(socket), HeaderList.Empty, new(JsonCodec.Default, generated: null), new(JsonCodec.Default, generated: null))
    {
    }

    /// <summary>Creates a channel for a fake, which needs no socket.</summary>
    /// <param name="incoming">The server's messages. At their end, it closes normally.</param>
    /// <param name="onSent">Is given each message that is sent.</param>
    public WebSocketChannel(IAsyncEnumerable<TIn> incoming, Action<TOut>? onSent = null)
        : this(new ScriptedSocket<TOut, TIn>(Require.NotNull(incoming), onSent))
    {
    }

    internal WebSocketChannel(WebSocket socket, HeaderList headers, TypedJson<TOut> writer, TypedJson<TIn> reader)
    {
        _socket = socket;
        _writer = writer;
        _reader = reader;
        Headers = headers;
    }

    /// <summary>The headers of the handshake's response.</summary>
    public HeaderList Headers { get; init; }

    /// <summary>The subprotocol that the server chose, if any.</summary>
    public string? Subprotocol => _socket.SubProtocol;

    /// <summary>The status of the server's close frame, once that has been read.</summary>
    public WebSocketCloseStatus? CloseStatus => _socket.CloseStatus;

    /// <summary>The reason in the server's close frame, once that has been read.</summary>
    public string? CloseStatusDescription => _socket.CloseStatusDescription;

    /// <summary>Sends one message.</summary>
    /// <param name="message">The message.</param>
    /// <param name="cancellation">Cancels the send, which ends the socket.</param>
    public async ValueTask SendAsync(TOut message, CancellationToken cancellation = default)
    {
        if (_socket is ScriptedSocket<TOut, TIn> script)
        {
            script.Send(message);
            return;
        }

        if (message is byte[] bytes)
        {
            await _socket.SendAsync(bytes.AsMemory(), WebSocketMessageType.Binary, endOfMessage: true, cancellation).ConfigureAwait(false);
            return;
        }

        var text = new ByteBuffer();

        if (message is string raw)
        {
            ValueText.Encode(raw, text, nameof(message));
        }
        else
        {
            _writer.Write(message, text);
        }

        await _socket.SendAsync(text.Memory, WebSocketMessageType.Text, endOfMessage: true, cancellation).ConfigureAwait(false);
        text.Reset();
    }

    /// <summary>Gives the messages until the server closes or the channel is disposed. After leaving the loop, a new one goes on with the next message.</summary>
    /// <param name="cancellation">Cancels the wait, which ends the socket.</param>
    /// <exception cref="WebSocketException">The connection broke, or the server closed with a status other than 1000, 1001 or none.</exception>
    /// <exception cref="System.Text.Json.JsonException">A message does not read as <typeparamref name="TIn"/>. The socket stays open.</exception>
    public IAsyncEnumerable<TIn> ReadAllAsync(CancellationToken cancellation = default) =>
        _socket is ScriptedSocket<TOut, TIn> script ? script.ReadAllAsync(cancellation) : ReceiveAllAsync(cancellation);

    /// <summary>Sends a close frame, unless one has been. Messages that are on their way can still be read.</summary>
    /// <param name="status">The status that the server is given.</param>
    /// <param name="description">The reason, of at most 123 bytes.</param>
    /// <param name="cancellation">Cancels the send, which ends the socket.</param>
    public Task CloseAsync(WebSocketCloseStatus status = WebSocketCloseStatus.NormalClosure, string? description = null, CancellationToken cancellation = default) =>
        _socket.State is WebSocketState.Open or WebSocketState.CloseReceived ? _socket.CloseOutputAsync(status, description, cancellation) : Task.CompletedTask;

    /// <summary>Closes normally if that can be done at once, and lets go of the connection.</summary>
    public async ValueTask DisposeAsync()
    {
        _isDisposed = true;
        await _socket.TryCloseAsync(WebSocketCloseStatus.NormalClosure, CancellationToken.None).ConfigureAwait(false);
        _socket.Dispose();
    }

    private async IAsyncEnumerable<TIn> ReceiveAllAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var message = new ByteBuffer();

        while (_socket.CloseStatus is null)
        {
            if (await ReceiveAsync(message.GetMemory(message.IsEmpty ? 1024 : 16 * 1024), cancellation).ConfigureAwait(false) is not { } piece)
            {
                yield break;
            }

            message.Advance(piece.Count);

            if (piece is { EndOfMessage: true, MessageType: not WebSocketMessageType.Close })
            {
                yield return Decode(message.Span);
                message.Reset();
            }
        }

        // RFC 6455 §5.5.1
        await _socket.TryCloseAsync(WebSocketCloseStatus.NormalClosure, cancellation).ConfigureAwait(false);

        if (CloseStatus is not (WebSocketCloseStatus.NormalClosure or WebSocketCloseStatus.EndpointUnavailable or WebSocketCloseStatus.Empty))
        {
            throw new WebSocketException(WebSocketError.Faulted, $"The server closed the WebSocket with status {(int?)CloseStatus}.");
        }

        if (!message.IsEmpty)
        {
            throw new WebSocketException(WebSocketError.ConnectionClosedPrematurely, "The server closed the WebSocket in the middle of a message.");
        }
    }

    /// <summary>Gives null once the channel is disposed.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<ValueWebSocketReceiveResult?> ReceiveAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        try
        {
            return await _socket.ReceiveAsync(buffer, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (_isDisposed && error is WebSocketException or ObjectDisposedException or OperationCanceledException)
        {
            return null;
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            // The platform reports a missed pong as a cancellation, which a caller would take for its own.
            throw new WebSocketException(WebSocketError.ConnectionClosedPrematurely, $"The WebSocket was aborted. {error.InnerException?.Message}", error);
        }
    }

    private TIn Decode(ReadOnlySpan<byte> message)
    {
        if (typeof(TIn) == typeof(byte[]))
        {
            return (TIn)(object)message.ToArray();
        }

        return typeof(TIn) == typeof(string) ? (TIn)(object)Encoding.UTF8.GetString(message) : _reader.Read(message)!;
    }
}
