using System.Net;
using System.Security.Authentication;
using Plait;

namespace HueClient;

/// <summary>Keeps a command that runs until it is stopped going through a bridge's restarts.</summary>
/// <param name="report">Hears of each setback.</param>
/// <param name="time">The clock.</param>
internal sealed class Patience(Action<string> report, TimeProvider time)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    private bool _hasConnected;

    /// <summary>The bridge does not say whether events were missed, so each connection starts by fetching what it needs.</summary>
    public async Task FollowAsync(IHueBridge hue, Func<CancellationToken, Task> catchUp, Func<HueEvent[], Task> onEvents, CancellationToken cancellation)
    {
        var options = new StreamOptions
        {
            MaxReconnectDelay = TimeSpan.FromSeconds(15),
            OnOpened = (_, token) =>
            {
                _hasConnected = true;
                return catchUp(token);
            },
            OnDropped = drop => report($"The connection to the bridge is lost. Trying again in {drop.Delay.TotalSeconds:0} s."),
            OnUndecodable = unknown => report($"An event was passed over: {unknown.Content[..Math.Min(unknown.Content.Length, 200)]}"),
        };

        // The stream reconnects by itself. A bridge that is still starting can accept it, and yet refuse the other calls.
        await RetryAsync(ReadAsync, cancellation);

        async Task ReadAsync()
        {
            await foreach (var batch in hue.Watch(options, cancellation))
            {
                await onEvents(Array.FindAll(batch, @event => @event is not null));
            }
        }
    }

    public async Task RetryAsync(Func<Task> attempt, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                await attempt();
                return;
            }
            catch (Exception error) when (MayPass(error))
            {
                report($"The bridge is not ready. Trying again in {Pause.TotalSeconds:0} s. {Failures.Describe(error)}");
                await Task.Delay(Pause, time, cancellation);
            }
        }
    }

    /// <summary>A bridge that has never answered more likely has another address.</summary>
    private bool MayPass(Exception error) => error switch
    {
        ApiException { StatusCode: HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError } => true,
        CommandException { Code: ExitCode.Failed } => true,
        Http2Exception { Kind: Http2ErrorKind.TlsFailed, InnerException: AuthenticationException } => false,
        HttpRequestException or TimeoutException => _hasConnected,
        _ => false,
    };
}
