using System.Diagnostics.CodeAnalysis;
using Plait;

namespace HueClient;

/// <summary>Motion turns a room on, and quiet turns it off. Copy this to write an automation of your own.</summary>
/// <param name="hue">The bridge.</param>
/// <param name="sensorIds">The motion sensors to listen to.</param>
/// <param name="switchRoom">Turns the room on or off. It reports its own failures, so that one does not end the automation.</param>
/// <param name="quiet">How long after the last motion the room goes off.</param>
/// <param name="time">The clock.</param>
[SuppressMessage("Design", "CA1001", Justification = "RunAsync disposes the countdown when it ends.")]
internal sealed class MotionAutomation(IHueBridge hue, IReadOnlySet<string> sensorIds, Func<bool, Task> switchRoom, TimeSpan quiet, TimeProvider time)
{
    private readonly HashSet<string> _moving = [];
    private CancellationTokenSource? _countdown;
    private Task _turningOff = Task.CompletedTask;

    public async Task RunAsync(StreamOptions options, CancellationToken cancellation)
    {
        // The bridge does not say whether events were missed, so each connection starts from the sensors' own state.
        var resynchronizing = options with
        {
            OnOpened = async (opened, token) =>
            {
                await (options.OnOpened?.Invoke(opened, token) ?? Task.CompletedTask);
                await ReactAsync((await hue.GetResources("motion", token)).Data);
            },
        };

        try
        {
            await foreach (var batch in hue.Watch(resynchronizing, cancellation))
            {
                await ReactAsync(batch.SelectMany(@event => @event.Data ?? []));
            }
        }
        finally
        {
            await StopCountdownAsync();
        }
    }

    private async Task ReactAsync(IEnumerable<Resource> news)
    {
        foreach (var sensor in news.OfType<MotionSensor>().Where(sensor => sensorIds.Contains(sensor.Id)))
        {
            if (sensor.IsMoving == true && _moving.Add(sensor.Id))
            {
                await StopCountdownAsync();
                await switchRoom(true);
            }
            else if (sensor.IsMoving == false && _moving.Remove(sensor.Id) && _moving.Count == 0)
            {
                _countdown = new CancellationTokenSource();
                _turningOff = TurnOffAfterQuietAsync(_countdown.Token);
            }
        }
    }

    private async Task TurnOffAfterQuietAsync(CancellationToken motion)
    {
        await Task.Delay(quiet, time, motion).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        if (!motion.IsCancellationRequested)
        {
            await switchRoom(false);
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
