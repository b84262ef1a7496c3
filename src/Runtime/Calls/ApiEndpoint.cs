using System.ComponentModel;
using System.Text;
using System.Text.Json.Serialization;
using Plait.Buffers;
using Plait.Calls;
using Plait.Dialing;
using Plait.Protocol;
using Plait.Transports;

namespace Plait.CompilerServices;

/// <summary>For generated code: what all calls of one client share.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ApiEndpoint
{
    private volatile bool _isClosed;

    /// <summary>Creates the endpoint of a client that was given a base address.</summary>
    public ApiEndpoint(Uri baseAddress, ApiOptions? options, JsonSerializerContext? jsonContext, bool contextHasOptions)
        : this(baseAddress, options?.Transport ?? Http2Transport.Shared, options ?? ApiOptions.Default, jsonContext, contextHasOptions)
    {
    }

    /// <summary>Creates the endpoint of a client that was given an HttpClient.</summary>
    public ApiEndpoint(HttpClient httpClient, ApiOptions? options, JsonSerializerContext? jsonContext, bool contextHasOptions)
        : this(BaseAddressOf(httpClient), new HttpClientTransport(httpClient), options ?? ApiOptions.Default, jsonContext, contextHasOptions)
    {
    }

    private ApiEndpoint(Uri baseAddress, Transport transport, ApiOptions options, JsonSerializerContext? context, bool contextHasOptions)
    {
        Origin = Origin.Of(baseAddress);

        if (baseAddress.UserInfo.Length > 0)
        {
            throw new ArgumentException("The base address has a user name. Send credentials in a header.", nameof(baseAddress));
        }

        BaseAddress = baseAddress;
        BasePath = Encoding.UTF8.GetBytes(baseAddress.AbsolutePath);
        BaseQuery = Encoding.UTF8.GetBytes(baseAddress.Query.TrimStart('?'));
        Options = options;
        Json = context is null ? options.JsonWithoutContext : JsonCodec.For(options.Json, context, contextHasOptions);
        JsonValues = options.ValuesFollowJson ? new JsonValues(Json) : null;
        Sender = new WebSocketLayer(transport);
        IsTokenPrivate = options.Interceptors.Count == 0;

        if (options.TokenProvider is { } tokens)
        {
            Sender = new AuthorizationLayer(Sender, tokens, Origin);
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

    internal Uri BaseAddress { get; }

    internal Origin Origin { get; }

    internal byte[] BasePath { get; }

    internal byte[] BaseQuery { get; }

    internal FieldList Headers { get; } = new();

    internal ApiOptions Options { get; }

    internal JsonCodec Json { get; }

    /// <summary>Null unless values follow JSON.</summary>
    internal JsonValues? JsonValues { get; }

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
        call.Begin(this, method, route, protocol);
        return call;
    }

    /// <summary>Refuses further calls. The transport or HttpClient belongs to whoever made it, and stays open.</summary>
    public void Close() => _isClosed = true;

    private static Uri BaseAddressOf(HttpClient httpClient)
    {
        ArgumentNullException.ThrowIfNull(httpClient);
        return httpClient.BaseAddress ?? throw new ArgumentException("The HttpClient needs a BaseAddress.", nameof(httpClient));
    }
}
