using Microsoft.Extensions.Logging;
using Plait.Calls;

namespace Plait.DependencyInjection;

/// <summary>Logs calls by their routes. Of a failure it gives only the kind, since a handler's message may hold the URL.</summary>
internal sealed partial class CallLog(ILogger logger) : CallObserver
{
    public override void Ended(CallName call, int? status, Exception? error, TimeSpan elapsed)
    {
        // A status is the server's answer, and for the caller to judge.
        if (error is null || (error is ApiException && status is < 200 or >= 300))
        {
            Answered(call.Method, call.Route, call.Origin, status, elapsed.TotalMilliseconds);
            return;
        }

        var level = error is OperationCanceledException ? LogLevel.Debug : LogLevel.Warning;
        var failure = KindOf(error);
        Failed(level, call.Method, call.Route, call.Origin, failure, elapsed.TotalMilliseconds);
    }

    public override void Reconnecting(CallName call, StreamDropped drop)
    {
        var level = drop.Error is null ? LogLevel.Information : LogLevel.Warning;
        var cause = drop.Error is null ? "the end of its response" : KindOf(drop.Error);
        Reconnects(level, call.Method, call.Route, call.Origin, drop.Delay.TotalMilliseconds, cause, drop.FailedReconnects);
    }

    private static string KindOf(Exception error) => error switch
    {
        Http2Exception ours => $"{nameof(Http2Exception)} ({ours.Kind})",
        HttpRequestException request => $"{nameof(HttpRequestException)} ({request.HttpRequestError})",
        ApiException api => $"{nameof(ApiException)} ({(int)api.StatusCode})",
        _ => error.GetType().Name,
    };

    [LoggerMessage(1, LogLevel.Information, "{Method} {Route} at {Origin} answered {StatusCode} in {ElapsedMilliseconds:0.0} ms")]
    private partial void Answered(string method, string route, string origin, int? statusCode, double elapsedMilliseconds);

    [LoggerMessage(EventId = 2, Message = "{Method} {Route} at {Origin} failed with {Failure} after {ElapsedMilliseconds:0.0} ms")]
    private partial void Failed(LogLevel level, string method, string route, string origin, string failure, double elapsedMilliseconds);

    [LoggerMessage(EventId = 3, Message = "{Method} {Route} at {Origin} reconnects in {DelayMilliseconds:0} ms, after {Cause} and {FailedReconnects} failed reconnects")]
    private partial void Reconnects(LogLevel level, string method, string route, string origin, double delayMilliseconds, string cause, int failedReconnects);
}
