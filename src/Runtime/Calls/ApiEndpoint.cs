using System.ComponentModel;
using System.Text.Json.Serialization;
using Plait.Buffers;
using Plait.Calls;
using Plait.Protocol;
using Plait.Transports;

namespace Plait.CompilerServices;

/// <summary>For generated code: what all calls of one client share.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ApiEndpoint
{
    private readonly HttpClientTransport? _throughHttpClient;
    private readonly HttpClient? _addressSource;
    private readonly JsonSerializerContext? _context;
    private readonly bool _contextHasOptions;
    private BaseAddress? _base;
    private volatile bool _isClosed;

    /// <summary>Creates the endpoint of a client that was given a base address.</summary>
    public ApiEndpoint(Uri baseAddress, ApiOptions? options, JsonSerializerContext? jsonContext, bool contextHasOptions)
        : this(options?.Transport ?? DefaultTransport.Instance, options ?? ApiOptions.Default, jsonContext, contextHasOptions)
    {
        _base = new BaseAddress(baseAddress, takesAnyScheme: _throughHttpClient is not null);
    }

    /// <summary>Creates the endpoint of a client that was given an HttpClient.</summary>
    public ApiEndpoint(HttpClient httpClient, ApiOptions? options, JsonSerializerContext? jsonContext, bool contextHasOptions)
        : this(new HttpClientTransport(httpClient) { Runtime = options?.Runtime }, options ?? ApiOptions.Default, jsonContext, contextHasOptions)
    {
        _addressSource = httpClient;
        FindBase();
    }

    private ApiEndpoint(Transport transport, ApiOptions options, JsonSerializerContext? context, bool contextHasOptions)
    {
        _throughHttpClient = transport as HttpClientTransport;
        _context = context;
        _contextHasOptions = contextHasOptions;
        Options = options;
        Sender = new WebSocketLayer(transport);
        IsTokenPrivate = options.Interceptors.Count == 0;

        if (options.TokenProvider is { } tokens)
        {
            Sender = new AuthorizationLayer(Sender, tokens, options.TimeProvider);
        }

        if (options.Interceptors.Count > 0)
        {
            Sender = new InterceptorLayer(Sender, options.Interceptors);
        }

        foreach (var (name, value) in options.Headers)
        {
            HeaderBuilder.Replace(Headers, name, value, nameof(options));
        }
    }

    /// <summary>Whether the client sends and reads as Refit 16 does.</summary>
    public bool IsRefitCompatible { get; init; }

    internal FieldList Headers { get; } = new();

    internal ApiOptions Options { get; }

    internal JsonCodec Json => field ??= Options.FindJson(_context, _contextHasOptions, IsRefitCompatible);

    /// <summary>Null unless values follow JSON.</summary>
    internal JsonValues? JsonValues => Options.ValuesFollowJson ? field ??= new JsonValues(Json) : null;

    /// <summary>That of the options if it was set, or else that of an HttpClient that has one of its own.</summary>
    internal TimeSpan Timeout => Options.HasTimeout ? Options.Timeout : _throughHttpClient?.Timeout ?? Options.Timeout;

    internal ISender Sender { get; }

    /// <summary>Whether no user's code can keep a call's token, which then serves the next call. An HttpClient gives its handlers another.</summary>
    internal bool IsTokenPrivate { get; }

    /// <summary>Starts to build a call.</summary>
    /// <param name="method">The request method.</param>
    /// <param name="route">The route's path with its placeholders, for messages and traces.</param>
    /// <param name="protocol">The <c>:protocol</c> of an extended CONNECT.</param>
    public ApiCall Call(string method, string route, string? protocol = null)
    {
        ObjectDisposedException.ThrowIf(_isClosed, this);

        var call = Recycler<ApiCall>.Rent();
        call.Begin(this, FindBase(), method, route, protocol);
        return call;
    }

    /// <summary>Refuses further calls. The transport or HttpClient belongs to whoever made it, and stays open.</summary>
    public void Close() => _isClosed = true;

    /// <summary>An HttpClient's address can be set until its first request, and may never be.</summary>
    private BaseAddress? FindBase()
    {
        if (_addressSource is { BaseAddress: var current } && !ReferenceEquals(current, _base?.Uri))
        {
            _base = current is null ? null : new BaseAddress(current, takesAnyScheme: true);
        }

        return _base;
    }
}
