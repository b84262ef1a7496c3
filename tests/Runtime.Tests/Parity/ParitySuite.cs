using System.Net;
using System.Net.Security;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

public enum Handler
{
    Plait,
    Sockets,
}

/// <summary>
/// The base of cases that run on both <see cref="Http2Handler"/> and <see cref="SocketsHttpHandler"/>. Where the two
/// differ, a case asserts both results, and docs/transport.md has a row for it.
/// </summary>
public abstract class ParitySuite : IAsyncDisposable
{
    private readonly Stack<object> _owned = new();

    public static TheoryData<Handler> Both => [Handler.Plait, Handler.Sockets];

    public static MatrixTheoryData<Handler, HttpProtocols> BothOnEachProtocol => new(Enum.GetValues<Handler>(), [HttpProtocols.Http2, HttpProtocols.Http1]);

    public async ValueTask DisposeAsync()
    {
        foreach (var owned in _owned)
        {
            await ((owned as IAsyncDisposable)?.DisposeAsync().AsTask() ?? Task.Run(((IDisposable)owned).Dispose));
        }

        GC.SuppressFinalize(this);
    }

    protected static T Expect<T>(Handler handler, T plait, T sockets) => handler == Handler.Plait ? plait : sockets;

    protected static HttpRequestMessage Request(HttpClient client, HttpMethod method, string target) =>
        new(method, target) { Version = client.DefaultRequestVersion, VersionPolicy = client.DefaultVersionPolicy };

    /// <summary>Waits until the client gives the request up.</summary>
    protected static async Task HangAsync(HttpContext context) =>
        await Task.Delay(Timeout.Infinite, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    protected T Own<T>(T owned)
        where T : notnull
    {
        _owned.Push(owned);
        return owned;
    }

    protected async Task<Uri> ServeAsync(RequestDelegate respond, HttpProtocols protocol = HttpProtocols.Http2, bool useTls = true) =>
        Own(await LocalKestrel.StartAsync(respond, new() { Protocols = protocol, UseTls = useTls })).Address;

    /// <summary>A client that asks for HTTP/2, and is otherwise as it comes.</summary>
    protected HttpClient Connect(Handler handler, Uri? address, Setup? setup = null)
    {
        setup ??= new Setup();
        HttpMessageHandler inner = handler == Handler.Plait ? new Http2Handler(Own(new Http2Transport(ForPlait(setup)))) : ForSockets(setup);

        return Own(new HttpClient(inner)
        {
            BaseAddress = address,
            Timeout = Waiting.Patience,
            DefaultRequestVersion = HttpVersion.Version20,
            DefaultVersionPolicy = setup.Http2Only ? HttpVersionPolicy.RequestVersionExact : HttpVersionPolicy.RequestVersionOrLower,
        });
    }

    private protected (HttpClient Client, ScriptedServer Server) ConnectToScript(Handler handler)
    {
        var server = new ScriptedServer();
        return (Connect(handler, ScriptedServer.Address, new() { Http2Only = true, Dial = server.ConnectAsync }), server);
    }

    private static Http2Options ForPlait(Setup setup) =>
        new() { Tls = setup.Tls, Proxy = setup.Proxy, ConnectCallback = setup.Dial, ConnectTimeout = setup.ConnectTimeout };

    private static SocketsHttpHandler ForSockets(Setup setup) => new()
    {
        SslOptions = setup.Tls,
        Proxy = setup.Proxy,
        UseProxy = setup.Proxy is not null,
        ConnectCallback = setup.Dial is { } dial ? (context, token) => dial(context.DnsEndPoint, token) : null,
        ConnectTimeout = setup.ConnectTimeout,
    };

    protected sealed record Setup
    {
        public SslClientAuthenticationOptions Tls { get; init; } = TestCertificate.Trust();

        public IWebProxy? Proxy { get; init; }

        public Func<DnsEndPoint, CancellationToken, ValueTask<Stream>>? Dial { get; init; }

        public TimeSpan ConnectTimeout { get; init; } = Timeout.InfiniteTimeSpan;

        public bool Http2Only { get; init; }
    }
}
