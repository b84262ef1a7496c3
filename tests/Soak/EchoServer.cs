using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using Plait.Servers;

namespace Plait.Soak;

/// <summary>The other side, in a process of its own so that its heap and sockets are not counted.</summary>
internal static class EchoServer
{
    public static async Task RunAsync(int port)
    {
        using var certificate = X509Certificate2.CreateFromPemFile("cert.pem", "key.pem");
        var setup = new KestrelSetup { EndPoint = new IPEndPoint(IPAddress.Loopback, port), Https = https => https.ServerCertificate = certificate };

        await using var server = await LocalKestrel.StartAppAsync(Map, setup);
        await Task.Delay(TimeSpan.FromHours(1));
    }

    private static void Map(WebApplication app)
    {
        app.MapGet("/repeat/{id}", (HttpContext context, int id, int times, bool drop) =>
        {
            if (drop)
            {
                context.Features.Get<IConnectionSocketFeature>()!.Socket.Shutdown(SocketShutdown.Both);
            }

            return string.Concat(Enumerable.Repeat($"{id}/{context.Request.Headers["x-id"]};", times));
        });

        app.MapPost("/echo", context => context.Request.Body.CopyToAsync(context.Response.Body));
        app.MapGet("/count/{id}", (int id) => Results.ServerSentEvents(AsyncEnumerable.Range(id, 20)));
    }
}
