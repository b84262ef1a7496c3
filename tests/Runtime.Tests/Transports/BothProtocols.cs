using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

/// <summary>The base of tests that must pass over HTTP/2 and, unchanged, after a fallback to HTTP/1.1.</summary>
public abstract class BothProtocols(HttpProtocols protocol) : IAsyncDisposable
{
    private readonly List<IAsyncDisposable> _owned = [];

    public async ValueTask DisposeAsync()
    {
        foreach (var owned in Enumerable.Reverse(_owned))
        {
            await owned.DisposeAsync();
        }

        GC.SuppressFinalize(this);
    }

    protected async Task<Uri> ServeAsync(RequestDelegate handler)
    {
        var server = await LocalKestrel.StartAsync(handler, new KestrelSetup { Protocols = protocol });
        _owned.Add(server);
        return server.Address;
    }

    protected async Task<HttpClient> ConnectAsync(RequestDelegate handler, Http2Options? options = null)
    {
        var address = await ServeAsync(handler);
        var transport = new Http2Transport(options ?? new Http2Options { Tls = TestCertificate.Trust() });
        _owned.Add(transport);
        return transport.CreateClient(address);
    }
}
