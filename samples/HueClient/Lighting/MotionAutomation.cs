using System.Diagnostics.CodeAnalysis;

namespace HueClient;

/// <summary>Motion turns a room on, and quiet turns it off. Copy this to write an automation of your own.</summary>
/// <param name="hue">The bridge.</param>
/// <param name="sensorIds">The motion sensors to listen to.</param>
/// <param name="switchRoom">Turns the room on or off. It keeps trying until that is done, or its token is cancelled.</param>
/// <param name="quiet">How long after the last motion the room goes off.</param>
/// <param name="time">The clock.</param>
[SuppressMessage("Design", "CA1001", Justification = "RunAsync disposes the countdown when it ends.")]
internal sealed class MotionAutomation(IHueBridge hue, IReadOnlySet<string> sensorIds, Func<bool, CancellationToken, Task> switchRoom, TimeSpan quiet, TimeProvider time)
{
    private readonly HashSet<string> _moving = [];
    private Home _home = new([]);
    private CancellationTokenSource? _countdown;
    private Task _turningOff = Task.CompletedTask;

    public async Task RunAsync(Patience patience, Action onListening, CancellationToken cancellation)
    {
        try
        {
            await patience.FollowAsync(hue, CatchUpAsync, batch => ReactAsync(batch, cancellation), cancellation);
        }
        finally
        {
            await StopCountdownAsync();
        }

        async Task CatchUpAsync(CancellationToken token)
        {
            _home = await Home.FetchAsync(hue, token);
            onListening();

            foreach (var id in sensorIds)
            {
                await ReactAsync(id, _home.Find(id) is MotionSensor { IsMoving: true } sensor && _home.CanReach(sensor.Owner), token);
            }
        }
    }

    private async Task ReactAsync(HueEvent[] batch, CancellationToken cancellation)
    {
        foreach (var @event in batch)
        {
            var news = Resource.In(@event.Data).ToList();
            _home.Apply(@event);

            foreach (var id in sensorIds)
            {
                if (ReadingOf(id, news) is { } isMoving)
                {
                    await ReactAsync(id, isMoving, cancellation);
                }
            }
        }
    }

    /// <summary>A sensor that is disabled, deleted or lost will never report quiet, so it counts as quiet. Null is no news.</summary>
    private bool? ReadingOf(string sensorId, List<Resource> news) => _home.Find(sensorId) switch
    {
        not MotionSensor { IsMoving: true } => false,
        _ when news.Exists(resource => resource is MotionSensor { Motion: not null } && resource.Id == sensorId) => true,
        MotionSensor sensor when news.Exists(resource => resource is Connectivity) && !_home.CanReach(sensor.Owner) => false,
        _ => null,
    };

    private async Task ReactAsync(string sensorId, bool isMoving, CancellationToken cancellation)
    {
        if (isMoving && _moving.Add(sensorId))
        {
            await StopCountdownAsync();
            await switchRoom(true, cancellation);
        }
        else if (!isMoving && _moving.Remove(sensorId) && _moving.Count == 0)
        {
            _countdown = new CancellationTokenSource();
            _turningOff = TurnOffAfterQuietAsync(_countdown.Token);
        }
    }

    private async Task TurnOffAfterQuietAsync(CancellationToken motion)
    {
        try
        {
            await Task.Delay(quiet, time, motion);
            await switchRoom(false, motion);
        }
        catch (OperationCanceledException)
        {
            // There is motion again.
        }
    }

    private async Task StopCountdownAsync()
    {
        using var countdown = _countdown;
        _countdown = null;

        await (countdown?.CancelAsync() ?? Task.CompletedTask);
        await _turningOff;
    }
}
