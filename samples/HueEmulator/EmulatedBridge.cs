using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HueEmulator;

/// <summary>A Hue bridge on a loopback port: Kestrel, with TLS and HTTP/2.</summary>
public sealed class EmulatedBridge : IAsyncDisposable
{
    private readonly BridgeCertificates _certificates;
    private readonly Pairing _pairing = new();
    private readonly ConcurrentDictionary<string, int> _requestsByConnection = new();
    private readonly WebApplication _app;

    private EmulatedBridge(JsonArray resources)
    {
        _certificates = new BridgeCertificates(Id);

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen => listen.UseHttps(_certificates.Leaf)));
        builder.Services.AddRoutingCore();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);

        _app = builder.Build();

        _app.Use((context, next) =>
        {
            _requestsByConnection.AddOrUpdate(context.Connection.Id, 1, (_, count) => count + 1);
            return next(context);
        });

        new BridgeRoutes(new Home(resources), _pairing, new EventFeed()).Map(_app);
    }

    /// <summary>A MAC address with fffe in its middle, as a real bridge's id is.</summary>
    public string Id { get; } = "001788fffe5a1a17";

    public Uri Address => new(_app.Urls.Single());

    /// <summary>The certificate authority that signed the bridge's certificate.</summary>
    public X509Certificate2 Root => _certificates.Root;

    /// <summary>How many requests each connection has carried.</summary>
    public IReadOnlyList<int> RequestsPerConnection => [.. _requestsByConnection.Values];

    /// <param name="resources">The home, or null for a built-in one.</param>
    public static async Task<EmulatedBridge> StartAsync(JsonArray? resources = null)
    {
        var bridge = new EmulatedBridge(resources ?? BuiltInHome.Create());
        await bridge._app.StartAsync();
        return bridge;
    }

    public void PressLinkButton() => _pairing.PressLinkButton();

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
        _certificates.Dispose();
    }
}
