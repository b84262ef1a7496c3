using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

internal sealed record Recorded(string Method, string Target, Dictionary<string, string> Headers, string Body);

/// <summary>A Kestrel that records each request, and gives the answers that it was told in turn. After those, it answers 204.</summary>
internal sealed class Recorder : IAsyncDisposable
{
    private readonly Queue<(int Status, string Type, string Body)> _answers = [];
    private LocalKestrel _server = null!;

    public Uri Address => _server.Address;

    public List<Recorded> Requests { get; } = [];

    public Recorded Last => Requests[^1];

    public static async Task<Recorder> StartAsync()
    {
        var recorder = new Recorder();
        recorder._server = await LocalKestrel.StartAsync(recorder.HandleAsync, new() { UseTls = false, Protocols = HttpProtocols.Http1 });
        return recorder;
    }

    public void Answer(string body, string type = "application/json", int status = 200) => _answers.Enqueue((status, type, body));

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task HandleAsync(HttpContext context)
    {
        var headers = context.Request.Headers.ToDictionary(header => header.Key.ToLowerInvariant(), header => $"{header.Value}");
        Requests.Add(new Recorded(context.Request.Method, context.Features.Get<IHttpRequestFeature>()!.RawTarget, headers, (await context.Request.Body.ReadAllAsync()).AsText()));
        context.Response.StatusCode = StatusCodes.Status204NoContent;

        if (_answers.TryDequeue(out var answer))
        {
            (context.Response.StatusCode, context.Response.ContentType) = (answer.Status, answer.Type);
            await context.Response.WriteAsync(answer.Body);
        }
    }
}
