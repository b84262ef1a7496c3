using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using System.Security.Authentication;
using Plait.Protocol;
using Plait.Streaming;

namespace Plait.Calls;

/// <summary>Decides what follows when one connection of a stream is over: the end, an error, or another connection.</summary>
internal sealed class Reconnector(StreamPlan plan, EventSourceState state, StreamOpener opener)
{
    /// <summary>Where a backoff starts if the server asked for next to no pause.</summary>
    private static readonly TimeSpan ShortestBackoff = TimeSpan.FromMilliseconds(50);

    /// <summary>A connection that brings nothing and is over sooner than this counts as a setback.</summary>
    private static readonly TimeSpan ShortestHealthyLife = TimeSpan.FromSeconds(1);

    private int _setbacks;

    /// <summary>Whether a body only broke off. That may show in nothing but its length or its compression.</summary>
    public static bool IsDrop(Exception error) =>
        error is Http2Exception { Kind: Http2ErrorKind.MalformedResponse }
            or Http2Exception { Kind: Http2ErrorKind.ContentDecoding, InnerException: EndOfStreamException }
        || IsTransient(error);

    /// <summary>Whether the same request may well work a little later.</summary>
    private static bool IsTransient(Exception error) => error switch
    {
        TimeoutException => true,
        ApiException api => IsTransient(api.StatusCode),

        // From a proxy, or from the server that a token is fetched from.
        HttpRequestException { StatusCode: { } status } => IsTransient(status),
        Http2Exception { Kind: Http2ErrorKind.Aborted or Http2ErrorKind.InvalidRequest or Http2ErrorKind.ProxyAuthenticationRequired } => false,
        HttpRequestException request => request.HttpRequestError switch
        {
            HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError or HttpRequestError.ProxyTunnelError => true,
            HttpRequestError.ResponseEnded or HttpRequestError.HttpProtocolError => true,
            HttpRequestError.SecureConnectionError => error.InnerException is not AuthenticationException,
            HttpRequestError.Unknown => error.InnerException is IOException or SocketException,
            _ => false,
        },
        _ => false,
    };

    private static bool IsTransient(HttpStatusCode status) =>
        status is HttpStatusCode.TooManyRequests or HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout;

    /// <summary>Returns the next connection, or null if the stream is over.</summary>
    public async ValueTask<StreamConnection?> ContinueAsync(StreamConnection ended, CancellationToken cancellation)
    {
        if (ended.IsFinal)
        {
            return null;
        }

        // A stream that has an end but no ids could only start over, and repeat itself.
        var canResume = plan.Reconnects && (plan.EndMarker is null || !state.LastEventId.IsEmpty);

        if (!canResume || !plan.Call.Request.IsSafeToSendAgain)
        {
            if (ended.Failure is not null)
            {
                ExceptionDispatchInfo.Throw(ended.Failure);
            }

            return plan.EndMarker is null || plan.IsEndMarkerOptional ? null : throw ended.Failures.MissingEndMarker();
        }

        var wasHealthy = ended.HasDelivered || plan.Time.GetElapsedTime(ended.OpenedAt) >= ShortestHealthyLife;
        _setbacks = wasHealthy ? 0 : _setbacks + 1;
        var failure = ended.Failure;

        for (var failedReconnects = 0; ; failedReconnects++)
        {
            var delay = NextDelay(failure);
            var drop = new StreamDropped(failure, failedReconnects, delay);
            plan.Call.Endpoint.Options.Observer?.Reconnecting(CallName.Of(plan.Call.Request), drop);
            plan.Options.OnDropped?.Invoke(drop);
            await Task.Delay(delay, plan.Time, cancellation).ConfigureAwait(false);

            try
            {
                return await opener.OpenAsync(ended, cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (IsTransient(error) && failedReconnects + 1 < plan.Options.MaxFailedReconnects)
            {
                failure = error;
                _setbacks++;
            }
        }
    }

    private TimeSpan NextDelay(Exception? failure)
    {
        var delay = state.ReconnectionTime ?? plan.Options.ReconnectDelay;

        if (_setbacks > 0)
        {
            // The jitter keeps clients that lost one server at one moment from coming back together.
            var doubled = Longer(delay, ShortestBackoff).TotalMilliseconds * Math.Pow(2, Math.Min(_setbacks, 30));
            var ceiling = Math.Min(doubled, plan.Options.MaxReconnectDelay.TotalMilliseconds);
            var backoff = TimeSpan.FromMilliseconds(Math.Ceiling(ceiling * (1 + Random.Shared.NextDouble()) / 2));
            delay = Longer(backoff, state.ReconnectionTime ?? TimeSpan.Zero);
        }

        delay = Longer(delay, RetryAfter(failure) ?? TimeSpan.Zero);
        return delay < Require.LongestDelay ? delay : Require.LongestDelay;
    }

    // RFC 9110 §10.2.3
    private TimeSpan? RetryAfter(Exception? failure) =>
        RetryConditionHeaderValue.TryParse((failure as ApiException)?.Headers["retry-after"], out var retryAfter)
            ? retryAfter.Delta ?? retryAfter.Date - plan.Time.GetUtcNow()
            : null;

    private static TimeSpan Longer(TimeSpan first, TimeSpan second) => first > second ? first : second;
}
