using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Plait.Servers;

public sealed record KestrelSetup
{
    public HttpProtocols Protocols { get; init; } = HttpProtocols.Http2;

    public bool UseTls { get; init; } = true;

    public EndPoint EndPoint { get; init; } = new IPEndPoint(IPAddress.Loopback, 0);

    public Action<KestrelServerOptions>? Kestrel { get; init; }

    public Action<HttpsConnectionAdapterOptions>? Https { get; init; }

    public Action<IServiceCollection>? Services { get; init; }
}

/// <summary>Kestrel in this process.</summary>
public sealed class LocalKestrel(WebApplication app) : IAsyncDisposable
{
    public Uri Address => new(app.Urls.Single());

    public static Task<LocalKestrel> StartAsync(RequestDelegate handler, KestrelSetup? setup = null) => StartAppAsync(app => app.Run(handler), setup);

    public static async Task<LocalKestrel> StartAppAsync(Action<WebApplication> map, KestrelSetup? setup = null)
    {
        setup ??= new KestrelSetup();

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel(kestrel => Configure(kestrel, setup));
        builder.Services.AddRouting();
        builder.Services.AddSingleton<IHostLifetime, PassiveLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);
        setup.Services?.Invoke(builder.Services);

        var app = builder.Build();
        map(app);
        await app.StartAsync();
        return new LocalKestrel(app);
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static void Configure(KestrelServerOptions kestrel, KestrelSetup setup)
    {
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Limits.MinRequestBodyDataRate = null;
        kestrel.Limits.MinResponseDataRate = null;
        setup.Kestrel?.Invoke(kestrel);

        kestrel.Listen(setup.EndPoint, listen =>
        {
            listen.Protocols = setup.Protocols;

            if (setup.UseTls)
            {
                listen.UseHttps(TestCertificate.Server, https => setup.Https?.Invoke(https));
            }
        });
    }

    /// <summary>Leaves Ctrl+C to the program that started the server.</summary>
    private sealed class PassiveLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
