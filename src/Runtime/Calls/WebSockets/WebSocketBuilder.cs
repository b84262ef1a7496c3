using System.ComponentModel;
using System.Net.WebSockets;
using System.Text;
using Plait.Calls;
using Plait.Transports;

namespace Plait.CompilerServices;

/// <summary>For generated code: opens a call as a WebSocket. Framing is the platform's.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class WebSocketBuilder
{
    private readonly ApiCall _call;
    private readonly WebSocketSettings _settings;
    private readonly IReadOnlyList<string> _subprotocols;

    internal WebSocketBuilder(ApiCall call, WebSocketSettings settings, IReadOnlyList<string> subprotocols)
    {
        _call = call;
        _settings = settings;
        _subprotocols = settings.Subprotocols.Count > 0 ? settings.Subprotocols : subprotocols;
    }

    /// <summary>Gives the socket.</summary>
    public Task<WebSocket> OpenAsync(CancellationToken cancellation) => Start(AcceptAsync, cancellation);

    /// <summary>Gives the socket with the handshake's response, whatever that is.</summary>
    public Task<ApiResponse<WebSocket>> GetResponseAsync(CancellationToken cancellation) => Start(
        async (call, response, token) =>
        {
            try
            {
                return new ApiResponse<WebSocket>(call.Request, response, await AcceptAsync(call, response, token).ConfigureAwait(false), error: null);
            }
            catch (ApiException error)
            {
                return new ApiResponse<WebSocket>(call.Request, response, content: null, error);
            }
        },
        cancellation);

    /// <summary>Gives a typed channel on the socket.</summary>
    public Task<WebSocketChannel<TOut, TIn>> OpenChannelAsync<TOut, TIn>(CancellationToken cancellation) => Start(
        async (call, response, token) =>
        {
            var socket = await AcceptAsync(call, response, token).ConfigureAwait(false);
            return new WebSocketChannel<TOut, TIn>(socket, HeaderList.CopyOf(response.Fields), call.JsonWriter<TOut>(), call.JsonReader<TIn>());
        },
        cancellation);

    private Task<T> Start<T>(ReadResult<T> read, CancellationToken cancellation)
    {
        var request = _call.Request;
        _call.FinishRequest();
        var offer = _subprotocols.Count > 0 ? string.Join(", ", _subprotocols) : null;
        request.WebSocket = new WebSocketOffer(_settings.Subprotocols.Count > 0 ? null : offer);

        request.Version = _settings.HttpVersion?.Major switch
        {
            null => VersionDemand.None,
            1 => VersionDemand.Http11,
            _ => VersionDemand.Http2,
        };

        request.Fields.Add("Sec-WebSocket-Version"u8, "13"u8);

        if (offer is not null)
        {
            request.Fields.Set("Sec-WebSocket-Protocol"u8, Encoding.ASCII.GetBytes(offer));
        }

        return _call.RunAsync(read, cancellation);
    }

    // RFC 6455 §4.1
    private async ValueTask<WebSocket> AcceptAsync(ApiCall call, Response response, CancellationToken cancellation)
    {
        if (!response.IsWebSocket && response.Status != 101)
        {
            throw await ApiErrors.ForStatusAsync(call, response, cancellation).ConfigureAwait(false);
        }

        var subprotocol = response.Fields.GetString("sec-websocket-protocol"u8);

        var problem = response switch
        {
            { IsWebSocket: false } => "does not prove that it understood the handshake",
            _ when subprotocol is not null && !_subprotocols.Contains(subprotocol) => "chose a subprotocol that was not offered",
            _ when response.Fields.Contains("sec-websocket-extensions"u8) => "chose an extension that was not offered",
            _ => null,
        };

        if (problem is not null)
        {
            var message = $"{ApiErrors.Describe(call.Request)} answered {response.Status}, but {problem}.";
            throw new ApiException(ApiErrors.Failure(call, response, body: [], message, cause: null, isCut: false));
        }

        response.IsHandedOver = true;

        var socket = WebSocket.CreateFromStream(new ResponseStream(response, isTunnel: true), new WebSocketCreationOptions
        {
            SubProtocol = subprotocol,
            KeepAliveInterval = _settings.KeepAliveInterval,
            KeepAliveTimeout = _settings.KeepAliveTimeout,
        });

        return new LimitedWebSocket(socket, _settings.MaxMessageSize);
    }
}
