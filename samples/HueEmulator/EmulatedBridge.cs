using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HueEmulator;

/// <summary>A Hue bridge on a loopback port: Kestrel, with TLS and HTTP/2.</summary>
public sealed class EmulatedBridge : IAsyncDisposable
{
    private readonly EmulatorOptions _options;
    private readonly X509Certificate2 _certificate;
    private readonly Pairing _pairing;
    private readonly EventFeed _events;
    private readonly Home _home;
    private WebApplication? _app;
    private MdnsResponder? _responder;

    private EmulatedBridge(EmulatorOptions options)
    {
        _options = options;
        _certificate = options.Identity.LoadLeaf();
        _pairing = new Pairing(options);
        _events = new EventFeed(options);
        _home = new Home(options.Resources ?? BuiltInHome.Create(), _events);
        Id = _certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false).ToLowerInvariant();
        Traffic = new Traffic(options);
    }

    public string Id { get; }

    public Uri Address { get; private set; } = null!;

    /// <summary>Where it answers mDNS queries.</summary>
    public IPEndPoint DiscoveryEndPoint => (_responder ??= new MdnsResponder(Id, Address.Port)).EndPoint;

    /// <summary>The certificate authority that signed the bridge's certificate.</summary>
    public string RootPem => _options.Identity.RootPem;

    public Traffic Traffic { get; }

    public static async Task<EmulatedBridge> StartAsync(EmulatorOptions? options = null)
    {
        var bridge = new EmulatedBridge(options ?? new EmulatorOptions());
        await bridge.PowerOnAsync();
        return bridge;
    }

    public void PressLinkButton() => _pairing.PressLinkButton();

    /// <summary>Has every motion sensor report.</summary>
    public void ReportMotion(bool isMoving) => _home.ReportMotion(isMoving);

    /// <summary>Changes a resource as a wall switch or another app would.</summary>
    public void Apply(string type, string id, JsonObject command) => _home.Apply(type, id, command);

    public JsonArray Find(string? type = null, string? id = null) => _home.Find(type, id);

    /// <summary>Drops every connection. The home, the keys and the certificate stay.</summary>
    public async Task PowerOffAsync()
    {
        if (Interlocked.Exchange(ref _app, null) is { } app)
        {
            await app.StopAsync();
            await app.DisposeAsync();
        }
    }

    /// <summary>Listens, on the same port as before, with no events to replay.</summary>
    public async Task PowerOnAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel(Listen);
        builder.Services.AddRoutingCore();
        builder.Services.AddSingleton<IHostLifetime, PassiveLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);

        _events.Forget();
        _app = builder.Build();
        _app.Use(Traffic.AdmitAsync);
        new BridgeRoutes(Id, _home, _pairing, _events).Map(_app);

        await _app.StartAsync();
        Address = new Uri(_app.Urls.Single());
    }

    public async ValueTask DisposeAsync()
    {
        await PowerOffAsync();
        _responder?.Dispose();
        _events.Dispose();
        _certificate.Dispose();
    }

    private void Listen(KestrelServerOptions kestrel)
    {
        kestrel.Limits.Http2.MaxStreamsPerConnection = _options.MaxConcurrentStreams;
        kestrel.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(75);
        kestrel.Listen(IPAddress.Loopback, Address?.Port ?? _options.Port, listen => listen.UseHttps(_certificate, https => https.SslProtocols = _options.TlsVersions));
    }

    /// <summary>Leaves Ctrl+C to the program that started the bridge.</summary>
    private sealed class PassiveLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
