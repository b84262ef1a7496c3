using System.Net;
using Plait;

namespace HueClient;

/// <summary>An interceptor that keeps to what a bridge can take, and tries again when it says that it is busy.</summary>
internal sealed class Pacer(TimeProvider time) : IDisposable
{
    private const int MaxCallsAtOnce = 3;
    private const int MaxAttempts = 8;

    private readonly SemaphoreSlim _places = new(MaxCallsAtOnce);
    private readonly Dictionary<TimeSpan, DateTimeOffset> _nextStartByGap = [];

    public async ValueTask<ApiReply> SendAsync(ApiRequest request, SendRequest next, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            var reply = await SendInTurnAsync(request, next, cancellation);

            if (reply.StatusCode is not (HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable) || attempt == MaxAttempts)
            {
                return reply;
            }

            reply.Dispose();
            await Task.Delay(TimeSpan.FromMilliseconds(250 * attempt), time, cancellation);
        }
    }

    public void Dispose() => _places.Dispose();

    /// <summary>The vendor's advice is ten commands a second to lights, and one a second to groups.</summary>
    private static TimeSpan GapAfter(ApiRequest request) => TimeSpan.FromMilliseconds(request switch
    {
        _ when request.Method != HttpMethod.Put => 50,
        { Route: "/clip/v2/resource/light/{id}" } => 100,
        _ => 1000,
    });

    private async Task<ApiReply> SendInTurnAsync(ApiRequest request, SendRequest next, CancellationToken cancellation)
    {
        await _places.WaitAsync(cancellation);

        try
        {
            await Task.Delay(TakeTurn(GapAfter(request)), time, cancellation);
            return await next(request, cancellation);
        }
        finally
        {
            _places.Release();
        }
    }

    /// <summary>Returns how long it is until the turn. Each kind of call has a line of its own.</summary>
    private TimeSpan TakeTurn(TimeSpan gap)
    {
        lock (_nextStartByGap)
        {
            var now = time.GetUtcNow();
            var start = _nextStartByGap.TryGetValue(gap, out var earliest) && earliest > now ? earliest : now;
            _nextStartByGap[gap] = start + gap;
            return start - now;
        }
    }
}
