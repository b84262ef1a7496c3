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
            var sensors = (await hue.GetResources("motion", token)).Data.OfType<MotionSensor>().ToList();
            onListening();

            foreach (var id in sensorIds)
            {
                await ReactAsync(id, sensors.Exists(sensor => sensor.Id == id && sensor.IsMoving == true), token);
            }
        }
    }

    /// <summary>A sensor that is disabled or deleted will never report quiet, so it counts as quiet from then on.</summary>
    private async Task ReactAsync(HueEvent[] batch, CancellationToken cancellation)
    {
        foreach (var @event in batch)
        {
            foreach (var sensor in (@event.Data ?? []).OfType<MotionSensor>().Where(sensor => sensorIds.Contains(sensor.Id)))
            {
                if ((sensor.HasNoReading || @event.Type == "delete" ? false : sensor.IsMoving) is { } isMoving)
                {
                    await ReactAsync(sensor.Id, isMoving, cancellation);
                }
            }
        }
    }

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
