using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Plait.Calls;
using Plait.Protocol;

namespace Plait;

/// <summary>How a generated client makes its calls. One instance can serve many clients.</summary>
public sealed class ApiOptions
{
    private const int LargestBuffer = 1 << 30;

    private IReadOnlyDictionary<string, string> _headers = ReadOnlyDictionary<string, string>.Empty;
    private TimeSpan? _timeout;
    private TokenProvider? _tokens;
    private JsonCodec? _json;

    /// <summary>What carries the calls. The default is one <see cref="Http2Transport"/> that the whole process shares.</summary>
    public Transport? Transport { get; init; }

    /// <summary>How JSON is read and written. The default is the interface's JSON context, or else the web defaults.</summary>
    public JsonSerializerOptions? Json { get; init; }

    /// <summary>
    /// Whether keys and texts in routes, queries, forms and parts are those that the client's JSON options give, with their
    /// naming policies, converters, ignore conditions and extension data. A name or format in one of Plait's attributes still wins.
    /// </summary>
    public bool ValuesFollowJson { get; init; }

    /// <summary>Reads and writes bodies in place of JSON. The items of streams stay JSON.</summary>
    public BodySerializer? Serializer { get; init; }

    /// <summary>Headers for every call to the base address's origin.</summary>
    public IReadOnlyDictionary<string, string> Headers { get => _headers; init => _headers = Require.NotNull(value); }

    /// <summary>Authorizes every call to the base address's origin that has no Authorization header of its own.</summary>
    public TokenProvider? TokenProvider { get => _tokens; init => _tokens = value; }

    /// <summary>Code that runs around each request, the first outermost.</summary>
    public IReadOnlyList<Interceptor> Interceptors { get; init => field = [.. Require.NotNull(value)]; } = [];

    /// <summary>
    /// The time for a whole call, after which it throws <see cref="TimeoutException"/>. For a result that is read as a
    /// stream, it ends when the headers arrive. The default is 100 s, or for a client on an HttpClient, the timeout of that.
    /// </summary>
    public TimeSpan Timeout { get => _timeout ?? TimeSpan.FromSeconds(100); init => _timeout = Require.PositiveOrInfinite(value); }

    /// <summary>The largest body, after decompression, that is read into memory. The default is 64 MiB.</summary>
    public int MaxBufferedBodySize { get; init => field = Require.Between(value, 0, LargestBuffer); } = 64 * 1024 * 1024;

    /// <summary>How much of a body an <see cref="ApiException"/> keeps. The default is 64 KiB.</summary>
    public int MaxErrorBodySize { get; init => field = Require.Between(value, 0, LargestBuffer); } = 64 * 1024;

    /// <summary>The largest event or item of a stream. The default is 16 MiB.</summary>
    public int MaxEventSize { get; init => field = Require.Between(value, 0, LargestBuffer / 2); } = 16 * 1024 * 1024;

    /// <summary>
    /// How many of a paged list's latest tokens are remembered, at about 50 bytes each, so that none is fetched twice. A longer
    /// cycle is found within a few rounds. The default is 10,000.
    /// </summary>
    public int MaxRememberedPages { get; init => field = Require.Between(value, 1, LargestBuffer); } = 10_000;

    /// <summary>How streams behave, unless their method is given a <see cref="StreamOptions"/> argument.</summary>
    public StreamOptions Streams { get; init => field = Require.NotNull(value); } = new();

    /// <summary>How WebSockets behave, unless their method is given a <see cref="WebSocketSettings"/> argument.</summary>
    public WebSocketSettings WebSockets { get; init => field = Require.NotNull(value); } = new();

    /// <summary>The clock behind timeouts and the pauses between reconnects.</summary>
    public TimeProvider TimeProvider { get; init => field = Require.NotNull(value); } = TimeProvider.System;

    internal static ApiOptions Default { get; } = new();

    internal bool HasTimeout => _timeout is not null;

    internal CallObserver? Observer { get; private set; }

    /// <summary>What a container has put under its client's HttpClient.</summary>
    internal Http2Transport? Runtime { get; private set; }

    /// <summary>A copy for one client of a container.</summary>
    /// <param name="runtime">Sends its calls.</param>
    /// <param name="observer">Logs its calls.</param>
    /// <param name="timeout">Replaces the timeout.</param>
    /// <param name="headers">Replace the headers.</param>
    internal ApiOptions With(Http2Transport? runtime, CallObserver observer, TimeSpan? timeout, IReadOnlyDictionary<string, string> headers)
    {
        var copy = (ApiOptions)MemberwiseClone();
        copy.Runtime = runtime;
        copy.Observer = observer;
        copy._timeout = timeout is { } given ? Require.PositiveOrInfinite(given, nameof(Timeout)) : _timeout;
        copy._headers = headers;
        return copy;
    }

    internal ApiOptions With(IReadOnlyDictionary<string, string> headers, TokenProvider? tokens)
    {
        var copy = (ApiOptions)MemberwiseClone();
        copy._headers = headers;
        copy._tokens = tokens;
        return copy;
    }

    /// <summary>The codec is kept, since a container may make a client for each request.</summary>
    internal JsonCodec FindJson(JsonSerializerContext? context, bool contextHasOptions, bool isRefitCompatible)
    {
        if (isRefitCompatible && Json is null && !contextHasOptions)
        {
            return JsonCodec.For(RefitDefaults.Json, context, contextHasOptions);
        }

        return context is null ? _json ??= JsonCodec.For(Json, context, contextHasOptions) : JsonCodec.For(Json, context, contextHasOptions);
    }
}
