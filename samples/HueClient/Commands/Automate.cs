using Plait;

namespace HueClient;

/// <summary>Finds the room and its sensors by name, and runs the <see cref="MotionAutomation"/> on them.</summary>
internal sealed class Automate(IHueBridge hue, Terminal terminal, TimeProvider time)
{
    private readonly Patience _patience = new(terminal.Warn, time);

    /// <summary>Hears each time that the room has been switched on or off.</summary>
    public Action<bool>? OnSwitched { get; init; }

    public static List<MotionSensor> SensorsIn(Home home, Group room) => [.. home.All<MotionSensor>().Where(sensor => room.Contains(sensor.Owner?.Rid))];

    public async Task RunAsync(string roomName, string? sensorName, TimeSpan quiet, CancellationToken cancellation)
    {
        var home = new Home([]);
        await _patience.RetryAsync(async () => home = await Home.FetchAsync(hue, cancellation), cancellation);
        var room = Names.Pick(home, home.All<Group>(), roomName, "room or zone");

        if (home.LightsOf(room).Count == 0)
        {
            throw new CommandException(ExitCode.Usage, $"{room.Name} has no lights.");
        }

        var sensorIds = FindSensors(home, room, sensorName).Select(sensor => sensor.Id).ToHashSet();
        var automation = new MotionAutomation(hue, sensorIds, (isOn, token) => SwitchAsync(home, room, isOn, token), quiet, time);
        await automation.RunAsync(_patience, () => terminal.Say($"Listening for motion in {room.Name}."), cancellation);
    }

    private static List<MotionSensor> FindSensors(Home home, Group room, string? sensorName)
    {
        var devices = home.All<MotionSensor>().Select(sensor => home.Find(sensor.Owner?.Rid)).OfType<Device>().Distinct().ToList();

        if (sensorName is not null)
        {
            var device = Names.Pick(home, devices, sensorName, "motion sensor");
            return [.. home.All<MotionSensor>().Where(sensor => sensor.Owner?.Rid == device.Id)];
        }

        return SensorsIn(home, room) is { Count: > 0 } inRoom
            ? inRoom
            : throw new CommandException(ExitCode.Usage, $"{room.Name} has no motion sensor. Name one with --sensor.") { Details = devices.ConvertAll(device => device.Name) };
    }

    private async Task SwitchAsync(Home home, Group room, bool isOn, CancellationToken cancellation)
    {
        try
        {
            await _patience.RetryAsync(() => new HomeCommands(hue, terminal).SetAsync(home, room, new Wish(isOn), cancellation), cancellation);
            terminal.Say(isOn ? $"Motion: {room.Name} is on." : $"Quiet: {room.Name} is off.");
            OnSwitched?.Invoke(isOn);
        }
        catch (Exception error) when (error is ApiException or HttpRequestException or TimeoutException)
        {
            terminal.Warn($"{room.Name} could not be switched. {Failures.Describe(error)}");
        }
    }
}
