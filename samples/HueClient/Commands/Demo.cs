using System.Drawing;
using HueEmulator;
using Plait;

namespace HueClient;

/// <summary>A tour of the commands against an emulated bridge. It needs no input, and stores nothing.</summary>
internal sealed class Demo(Terminal terminal, EmulatedBridge emulator, TimeProvider time)
{
    public async Task RunAsync(Bridge bridge, CancellationToken cancellation)
    {
        var pairing = await Pair.RunAsync(bridge, seconds: 30, _ => emulator.PressLinkButton(), time, cancellation);
        terminal.Say($"Paired with the emulated bridge {emulator.Id}, after a press of its link button. Its certificate is checked against its own CA.");

        var hue = bridge.CreateClient(pairing.ApplicationKey);
        var commands = new HomeCommands(hue, terminal);
        var home = await Home.FetchAsync(hue, cancellation);

        Heading("lights");
        await commands.ListLightsAsync(asJson: false, cancellation);

        if (home.Lights.OrderByDescending(light => light.Color is not null).FirstOrDefault() is { } light)
        {
            await SetAndWatchAsync(hue, home, light, cancellation);
        }

        if (home.Scenes.FirstOrDefault() is { } scene)
        {
            Heading($"scene \"{home.FullName(scene)}\"");
            await commands.RecallSceneAsync(scene.Id, cancellation);

            Heading("scenes");
            await commands.ListScenesAsync(asJson: false, cancellation);
        }

        await AutomateAsync(hue, home, cancellation);

        Heading("discover");
        await Discover.RunAsync(terminal, emulator.DiscoveryEndPoint, TimeSpan.FromSeconds(10), asJson: false, cancellation);

        var connections = emulator.Traffic.RequestsPerConnection;
        terminal.Say();
        terminal.Say($"Calls and event streams, {connections.Sum()} requests in all, shared {connections.Count} HTTP/2 connection.");
    }

    private void Heading(string command)
    {
        terminal.Say();
        terminal.Say($"> {command}");
    }

    private async Task SetAndWatchAsync(IHueBridge hue, Home home, Light light, CancellationToken cancellation)
    {
        // It toggles, as only a change makes an event.
        var isOn = light.On?.On != true;
        var wish = new Wish(isOn, Colour: isOn && light.Color is not null ? Color.Teal : null);
        Heading($"set \"{light.Name}\" {(isOn ? "on" : "off")}{(wish.Colour is null ? "" : " --colour teal")}, while watching");

        // A change that is made before the stream is open would be missed.
        var options = new StreamOptions { OnOpened = (_, token) => new HomeCommands(hue, terminal).SetAsync(home, light, wish, token) };

        await foreach (var batch in hue.Watch(options, cancellation))
        {
            if (batch.SelectMany(home.Apply).OfType<Light>().FirstOrDefault() is { } changed)
            {
                terminal.Say($"Event: {LightView.Of(changed, home)}");
                return;
            }
        }
    }

    private async Task AutomateAsync(IHueBridge hue, Home home, CancellationToken cancellation)
    {
        var room = home.All<Group>().Where(group => home.LightsOf(group).Count > 0).MaxBy(group => Automate.SensorsIn(home, group).Count);
        var sensor = home.All<MotionSensor>().Select(motion => home.Find(motion.Owner?.Rid)).OfType<Device>().OrderByDescending(device => room?.Contains(device.Id)).FirstOrDefault();

        if (room is null || sensor is null)
        {
            return;
        }

        Heading($"automate \"{room.Name}\" --sensor \"{sensor.Name}\" --quiet 1");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        emulator.ReportMotion(isMoving: true);

        var automate = new Automate(hue, terminal, time) { OnSwitched = GoOn };

        try
        {
            await automate.RunAsync(room.Id, sensor.Id, TimeSpan.FromSeconds(1), stop.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // It has done both of its things.
        }

        void GoOn(bool isOn)
        {
            if (isOn)
            {
                emulator.ReportMotion(isMoving: false);
            }
            else
            {
                _ = stop.CancelAsync();
            }
        }
    }
}
