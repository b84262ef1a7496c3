using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;

namespace Plait.Testing;

/// <summary>
/// An HTTP/2 server that a test scripts. It runs in memory or on loopback, and is not for production. Disposing it throws
/// what its handler threw.
/// </summary>
public sealed class Http2TestServer : IAsyncDisposable, IDisposable
{
    /// <summary>How long disposing waits for a handler that does not heed <see cref="TestExchange.Aborted"/>.</summary>
    private static readonly TimeSpan HandlerPatience = TimeSpan.FromSeconds(2);

    private readonly TestServerOptions _options;
    private readonly Journal _journal;
    private readonly Dispatcher _dispatcher;
    private readonly TcpListener? _listener;
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentDictionary<Stream, Task> _connections = new();
    private readonly Task _accepting = Task.CompletedTask;

    private Http2TestServer(Func<TestExchange, Task> handler, TestServerOptions? options, bool listens)
    {
        ArgumentNullException.ThrowIfNull(handler);
        _options = options ?? new TestServerOptions();
        _journal = new Journal(_options.MaxRecordedRequests);
        _dispatcher = new Dispatcher(handler, _journal);
        Certificate = _options.UseTls ? ServerTls.CreateCertificate() : null;
        var authority = "localhost";

        if (listens)
        {
            _listener = new TcpListener(IPAddress.Loopback, port: 0);
            _listener.Start();
            authority = $"{_listener.LocalEndpoint}";
            _accepting = Task.Run(() => AcceptAsync(_listener));
        }

        Address = new Uri($"{(_options.UseTls ? "https" : "http")}://{authority}");

        Transport = new Http2Transport(new Http2Options
        {
            Http2Only = true,
            Proxy = null,
            Tls = Certificate is null ? new() : ServerTls.Trusting(Certificate),
            ConnectCallback = listens ? null : (_, _) => new ValueTask<Stream>(Connect()),
        });
    }

    /// <summary>The base address for clients. That of a server in memory works only with <see cref="Transport"/>.</summary>
    public Uri Address { get; }

    /// <summary>A transport that reaches this server and trusts it. The server owns it.</summary>
    public Http2Transport Transport { get; }

    /// <summary>The self-signed certificate of a server with TLS, for other clients to trust.</summary>
    public X509Certificate2? Certificate { get; }

    /// <summary>The requests so far, in the order of their arrival.</summary>
    public IReadOnlyList<TestRequest> Requests => _journal.Requests;

    /// <summary>Starts a server on a free loopback port, in cleartext unless the options say otherwise.</summary>
    /// <param name="handler">Answers each request. For routes, pass <see cref="TestRoutes.HandleAsync"/>.</param>
    /// <param name="options">TLS, settings and limits.</param>
    public static Http2TestServer Listen(Func<TestExchange, Task> handler, TestServerOptions? options = null) => new(handler, options, listens: true);

    /// <summary>Starts a server that opens no socket.</summary>
    /// <inheritdoc cref="Listen"/>
    public static Http2TestServer InMemory(Func<TestExchange, Task> handler, TestServerOptions? options = null) => new(handler, options, listens: false);

    /// <summary>Opens a connection in memory, for an <see cref="Http2Connection"/> or a client with a connect callback.</summary>
    public Stream Connect()
    {
        ObjectDisposedException.ThrowIf(_stop.IsCancellationRequested, this);
        var (client, server) = PipeEnd.CreatePair();
        Serve(server);
        return client;
    }

    /// <summary>Gives what the handler has thrown so far, which disposing then does not throw.</summary>
    public IReadOnlyList<Exception> TakeFailures() => _journal.TakeFailures();

    /// <summary>Closes every connection, and gives the handlers that still run two seconds to end.</summary>
    /// <exception cref="AggregateException">The handler threw, or a request matched no route.</exception>
    public async ValueTask DisposeAsync()
    {
        await Transport.DisposeAsync().ConfigureAwait(false);
        await _stop.CancelAsync().ConfigureAwait(false);
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener?.Dispose();

        await Task.WhenAll(_connections.Values).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _dispatcher.Idle.WaitAsync(HandlerPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Certificate?.Dispose();

        if (_journal.TakeFailures() is { Length: > 0 } failures)
        {
            throw new AggregateException("The test server had failures.", failures);
        }
    }

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    private async Task AcceptAsync(TcpListener listener)
    {
        while (true)
        {
            try
            {
                var socket = await listener.AcceptSocketAsync(_stop.Token).ConfigureAwait(false);
                socket.NoDelay = true;
                Serve(new NetworkStream(socket, ownsSocket: true));
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.ConnectionReset or SocketError.ConnectionAborted)
            {
                // That client left before it was accepted.
            }
        }
    }

    private void Serve(Stream stream)
    {
        var serving = _connections[stream] = Task.Run(() => ServeAsync(stream));

        // A failed handshake is the client's to report.
        serving.ContinueWith(ended => _connections.TryRemove(stream, out _) ? ended.Exception : null, TaskScheduler.Default);
    }

    private async Task ServeAsync(Stream carrier)
    {
        using var stream = Certificate is null ? carrier : new SslStream(carrier);

        if (stream is SslStream tls)
        {
            await tls.AuthenticateAsServerAsync(ServerTls.Serving(Certificate!), _stop.Token).ConfigureAwait(false);
        }

        await new ServerConnection(_options, _dispatcher.Start).RunAsync(stream, _stop.Token).ConfigureAwait(false);
    }
}
