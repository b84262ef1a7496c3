using Plait.Transports;

namespace Plait.Calls;

/// <summary>Hears of a client's calls, to log them. It is told of routes, and never of arguments.</summary>
internal abstract class CallObserver
{
    /// <param name="call">The method, route and origin.</param>
    /// <param name="status">Null if there was no response.</param>
    /// <param name="error">What the caller gets in place of a result.</param>
    /// <param name="elapsed">Until the result, or for a stream until it was open.</param>
    public abstract void Ended(CallName call, int? status, Exception? error, TimeSpan elapsed);

    public abstract void Reconnecting(CallName call, StreamDropped drop);
}

internal readonly record struct CallName(string Method, string Route, string Origin)
{
    public static CallName Of(Request request) => new(request.Method, request.Template ?? "", request.Origin.ToString());
}

/// <summary>Times one call for the client's observer, if it has one.</summary>
internal readonly struct CallWatch(ApiOptions options)
{
    private readonly long _startedAt = options.Observer is null ? 0 : options.TimeProvider.GetTimestamp();

    public void End(Request request, Response? response, Exception? error) =>
        options.Observer?.Ended(CallName.Of(request), response?.Status, error, options.TimeProvider.GetElapsedTime(_startedAt));
}
