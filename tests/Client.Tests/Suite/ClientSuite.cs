using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

/// <summary>A request as Kestrel saw it.</summary>
public sealed record Seen(string Method, string Target, Dictionary<string, string> Headers, byte[] Body, string Protocol)
{
    public string? this[string header] => Headers.GetValueOrDefault(header);
}

/// <summary>Gives each test a Kestrel that records requests, and a transport of one <see cref="Way"/> to it.</summary>
public abstract class ClientSuite(Way way) : IAsyncLifetime
{
    private readonly List<LocalKestrel> _servers = [];
    private IDisposable _owned = null!;

    protected Way Way => way;

    protected Transport Transport { get; private set; } = null!;

    protected Uri Address => _servers[0].Address;

    protected ApiOptions Options => new() { Transport = Transport };

    protected ConcurrentQueue<Seen> Requests { get; } = new();

    protected Seen Last => Requests.Last();

    /// <summary>Answers each request. By default that is 204.</summary>
    protected RequestDelegate Respond { get; set; } = context => Answer(context, 204, contentType: null, []);

    /// <summary>Whether the body is read and recorded before <see cref="Respond"/> runs.</summary>
    protected bool ReadsBody { get; set; } = true;

    public async ValueTask InitializeAsync()
    {
        await StartServerAsync();

        if (way == Way.HttpClient)
        {
            var handler = new SocketsHttpHandler { SslOptions = TestCertificate.Trust(), UseProxy = false, RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8 };
            var client = new HttpClient(handler) { DefaultRequestVersion = HttpVersion.Version20 };
            (Transport, _owned) = (new HttpClientTransport(client), client);
        }
        else
        {
            var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });
            (Transport, _owned) = (transport, transport);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _owned.Dispose();

        foreach (var server in _servers)
        {
            await server.DisposeAsync();
        }

        Assert.All(Requests, request => Assert.Equal(way == Way.Fallback ? "HTTP/1.1" : "HTTP/2", request.Protocol));
        GC.SuppressFinalize(this);
    }

    protected static async Task Answer(HttpContext context, int status, string? contentType, byte[] body)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = contentType;

        if (body.Length > 0)
        {
            await context.Response.Body.WriteAsync(body);
        }
    }

    /// <summary>Waits until the client gives the request up.</summary>
    protected static async Task HangAsync(HttpContext context) =>
        await Task.Delay(Timeout.Infinite, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    protected void Answer(string body, string? contentType = "application/json", int status = 200) => Answer(Bytes.Of(body), contentType, status);

    protected void Answer(byte[] body, string? contentType, int status = 200) => Respond = context => Answer(context, status, contentType, body);

    /// <summary>Starts another origin, which answers and records as the first does.</summary>
    protected async Task<Uri> StartServerAsync()
    {
        _servers.Add(await LocalKestrel.StartAsync(HandleAsync, new() { Protocols = way == Way.Fallback ? HttpProtocols.Http1 : HttpProtocols.Http2 }));
        return _servers[^1].Address;
    }

    protected async Task<ArgumentException> AssertRefusedAsync(Func<Task> call)
    {
        var before = Requests.Count;
        var error = await Assert.ThrowsAnyAsync<ArgumentException>(call);
        Assert.Equal(before, Requests.Count);
        return error;
    }

    private async Task HandleAsync(HttpContext context)
    {
        var request = context.Request;
        var headers = request.Headers.ToDictionary(header => header.Key, header => string.Join('\n', header.Value.ToArray()), StringComparer.OrdinalIgnoreCase);
        var body = ReadsBody ? await request.Body.ReadAllAsync() : [];

        Requests.Enqueue(new Seen(request.Method, context.Features.Get<IHttpRequestFeature>()!.RawTarget, headers, body, request.Protocol));
        await Respond(context);
    }
}
