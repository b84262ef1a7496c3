using System.Collections.Concurrent;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;

namespace HueEmulator;

/// <summary>The bridge's limits on calls and connections, and a record of what it has seen.</summary>
public sealed class Traffic
{
    private const int MaxCallsAtOnce = 3;

    private readonly EmulatorOptions _options;
    private readonly ConcurrentDictionary<string, int> _requestsByConnection = new();
    private readonly ConcurrentQueue<IResult> _refusalsToCome = new();
    private int _calls;
    private int _overloads;

    internal Traffic(EmulatorOptions options)
    {
        _options = options;
    }

    /// <summary>How many requests each connection has carried.</summary>
    public IReadOnlyList<int> RequestsPerConnection => [.. _requestsByConnection.Values];

    /// <summary>How many calls were refused for being a fourth at once.</summary>
    public int Overloads => _overloads;

    /// <summary>For some seconds after a restart, a bridge accepts the event stream and answers every call with 503.</summary>
    public bool IsStarting { get; set; }

    /// <summary>Answers the next requests with these statuses, as a bridge does that another app keeps busy.</summary>
    public void RefuseNext(params int[] statuses) => Array.ForEach(statuses, status => _refusalsToCome.Enqueue(Page(status)));

    /// <summary>Answers the next request with an error that has a description.</summary>
    public void FailNext(int status, string description) => _refusalsToCome.Enqueue(BridgeRoutes.Envelope(status, [], description));

    /// <summary>Answers the next request with any JSON.</summary>
    public void AnswerNext(int status, string json) => _refusalsToCome.Enqueue(Results.Text(json, "application/json", statusCode: status));

    /// <summary>A wrong key and an overload get the same page, so only the status tells them apart.</summary>
    internal static IResult Page(int status) => Results.Text(
        "<html><head><title>hue personal wireless lighting</title></head><body>Oops, there appears to be no lighting here</body></html>",
        "text/html",
        statusCode: status);

    internal async Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        var isCall = !context.Request.Path.StartsWithSegments("/eventstream", StringComparison.Ordinal);

        // GOAWAY. The connection lives on for as long as an event stream is open on it.
        if (_requestsByConnection.AddOrUpdate(context.Connection.Id, 1, (_, count) => count + 1) == _options.RequestsPerConnection)
        {
            context.Features.Get<IConnectionLifetimeNotificationFeature>()!.RequestClose();
        }

        if (_refusalsToCome.TryDequeue(out var refusal))
        {
            await refusal.ExecuteAsync(context);
        }
        else if (isCall && IsStarting)
        {
            await Page(StatusCodes.Status503ServiceUnavailable).ExecuteAsync(context);
        }
        else if (isCall)
        {
            // Free from the first byte of the answer, which is when a client may start its next call.
            await CountAsync(context, next, leave => context.Response.OnStarting(leave));
        }
        else
        {
            await (_options.StreamCountsAsCall ? CountAsync(context, next, _ => { }) : next(context));
        }
    }

    private async Task CountAsync(HttpContext context, RequestDelegate next, Action<Func<Task>> leaveEarly)
    {
        var isOverloaded = Interlocked.Increment(ref _calls) > MaxCallsAtOnce;
        var hasLeft = false;
        Interlocked.Add(ref _overloads, isOverloaded ? 1 : 0);
        leaveEarly(Leave);

        try
        {
            await (isOverloaded ? Page(StatusCodes.Status429TooManyRequests).ExecuteAsync(context) : next(context));
        }
        finally
        {
            await Leave();
        }

        Task Leave()
        {
            Interlocked.Add(ref _calls, hasLeft ? 0 : -1);
            hasLeft = true;
            return Task.CompletedTask;
        }
    }
}
