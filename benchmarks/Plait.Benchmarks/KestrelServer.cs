using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Plait.Servers;

namespace Benchmarks;

/// <summary>This program again, as a server for what nginx cannot answer.</summary>
internal static class KestrelServer
{
    public const string Command = "--serve";

    public static Task<ServerProcess> StartAsync()
    {
        var server = new ServerProcess();
        return server.StartAsync([.. Cores.ServerLauncher, Environment.ProcessPath!, Command, $"{server.Port}"]);
    }

    public static async Task ServeAsync(string port)
    {
        await using var server = await LocalKestrel.StartAppAsync(Map, new()
        {
            EndPoint = new IPEndPoint(IPAddress.Loopback, int.Parse(port, CultureInfo.InvariantCulture)),
            Kestrel = kestrel => kestrel.Limits.Http2.MaxStreamsPerConnection = OpenStreams.Most,
            Https = https => https.ServerCertificate = X509Certificate2.CreateFromPemFile("cert.pem", "key.pem"),
        });

        await Task.Delay(Timeout.Infinite);
    }

    private static void Map(WebApplication app)
    {
        app.MapPut("/blob", CountAsync);
        app.MapPost("/page", HashAsync);
        app.MapGet("/events", GreetAndIdleAsync);
        app.MapPost("/Words/Echo", EchoGrpcAsync);
    }

    private static async Task CountAsync(HttpContext context) =>
        await context.Response.WriteAsync($"{await Transfers.CountAsync(context.Request.Body)}");

    private static async Task HashAsync(HttpContext context) =>
        await context.Response.WriteAsync(Convert.ToHexString(await SHA256.HashDataAsync(context.Request.Body)));

    private static async Task GreetAndIdleAsync(HttpContext context)
    {
        context.Response.ContentType = "text/event-stream";
        await context.Response.WriteAsync($"data: {Pet.Json}\n\n");
        await Task.Delay(Timeout.Infinite, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static Task EchoGrpcAsync(HttpContext context)
    {
        context.Response.ContentType = "application/grpc";
        context.Response.AppendTrailer("grpc-status", "0");
        return context.Request.BodyReader.CopyToAsync(context.Response.BodyWriter);
    }
}
