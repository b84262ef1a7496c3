using System.IO.Pipelines;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HueClient;

namespace Plait.Tests;

public sealed class LongRunningTests : SampleTest
{
    [Theory]
    [InlineData(null, "Shelf")]
    [InlineData("aiohue-v2_resources.json", "Light 1")]
    [InlineData("aiohue-v2_resources-2025.json", "Hue light with color only")]
    public async Task Watch_merges_events_and_catches_up_after_a_restart(string? file, string name)
    {
        await PairAsync(Quick with { Resources = Captured(file) });
        Switch(name, isOn: false);
        var watch = Start("watch");
        await watch.Output.WaitForAsync($"{name}: off");

        // The event says only that it is on. The brightness is from the state that it is merged into.
        Switch(name, isOn: true);
        await watch.Output.WaitForAsync($"{name}: on, {(double)Light(name)["dimming"]!["brightness"]!:0}%");

        await Bridge.PowerOffAsync();
        await watch.Error.WaitForAsync("connection to the bridge is lost");
        Switch(name, isOn: false);
        await Bridge.PowerOnAsync();

        await Waiting.UntilAsync(() => watch.Output.ToString().EndsWith($"\n{name}: off\n", StringComparison.Ordinal));
        await watch.StopAsync();
    }

    [Theory]
    [InlineData("--json", "\"name\":\"Porch\",\"room\":null,\"on\":true")]
    [InlineData("terminal", "Porch: on")]
    public async Task Watch_is_JSON_Lines_on_request_and_a_live_table_on_a_terminal(string mode, string expected)
    {
        await PairAsync();
        var watch = Start(mode == "terminal" ? ["watch"] : ["watch", mode], new HurriedClock(), onTerminal: true);
        await watch.Output.WaitForAsync("Porch");

        Switch("Porch", isOn: true);

        await watch.Output.WaitForAsync(expected);
        await watch.StopAsync();
    }

    [Fact]
    public async Task Motion_turns_the_room_on_and_only_unbroken_quiet_turns_it_off()
    {
        await PairAsync();
        var clock = new ManualClock();
        var quiet = TimeSpan.FromSeconds(120);
        var output = new RecordingWriter();
        var pairing = PairingFile.Load(PairingPath);
        using var stop = new CancellationTokenSource();
        await using var bridge = new Bridge(pairing.Address, pairing.CreateTrust(), new HurriedClock());
        var running = new Automate(bridge.CreateClient(pairing.ApplicationKey), new Terminal(TextReader.Null, output, output, null), clock).RunAsync("hall", null, quiet, stop.Token);

        foreach (var wait in new[] { quiet - TimeSpan.FromSeconds(1), quiet })
        {
            var lines = output.ToString().Split("Motion").Length;
            Bridge.ReportMotion(isMoving: true);
            await Waiting.UntilAsync(() => output.ToString().Split("Motion").Length > lines);
            Assert.True((bool)Light("Hall light")["on"]!["on"]!);

            Bridge.ReportMotion(isMoving: false);
            await clock.WaitForTimerAsync(quiet);
            clock.Advance(wait);
        }

        await output.WaitForAsync("Quiet: Hall is off.\n");
        Assert.Equal("Listening for motion in Hall.\nMotion: Hall is on.\nMotion: Hall is on.\nQuiet: Hall is off.\n", output.ToString());
        Assert.False((bool)Light("Hall light")["on"]!["on"]!);

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(running.Soon);
    }

    [Fact]
    public async Task The_emulate_command_takes_input_and_is_the_same_bridge_after_a_restart()
    {
        var keyboard = new Pipe();
        var emulator = Start(["emulate", "--port", "0"], TimeProvider.System, input: new StreamReader(keyboard.Reader.AsStream()));
        await emulator.Output.WaitForAsync("Ctrl+C");
        var address = Regex.Match(emulator.Output.ToString(), @"127\.0\.0\.1:(\d+)");

        await keyboard.Writer.WriteAsync(Bytes.Of("\nm\n"));
        await emulator.Output.WaitForAsync("see motion");
        await RunAsync("pair", address.Value, "--ca", Path.Combine(Folder, "emulator", "ca.pem"));

        var automate = Start("automate", "hall");
        await automate.Output.WaitForAsync("Motion: Hall is on.");
        await Start("emulate", "--port", address.Groups[1].Value).ExpectAsync(1, "--port");
        await emulator.StopAsync();
        await keyboard.Writer.CompleteAsync();

        emulator = Start("emulate", "--port", address.Groups[1].Value);
        await automate.Output.WaitForAsync("Quiet: Hall is off.");
        await automate.StopAsync();
        await emulator.StopAsync();
    }

    [Fact]
    public async Task No_change_of_2500_is_lost_across_the_GOAWAYs_and_the_stream_stays_open()
    {
        const int Changes = 2500;
        await PairAsync();
        var pairing = PairingFile.Load(PairingPath);
        var clock = new HurriedClock();
        await using var bridge = new Bridge(pairing.Address, pairing.CreateTrust(), clock);
        var hue = bridge.CreateClient(pairing.ApplicationKey);
        var id = (string)Light("Shelf")["id"]!;
        var opens = 0;

        // Each change is a colour of its own, and ten callers press for the three places.
        var options = new StreamOptions
        {
            OnOpened = (_, token) =>
            {
                opens++;
                return Parallel.ForAsync(0, Changes, new ParallelOptions { MaxDegreeOfParallelism = 10, CancellationToken = token }, async (number, inner) =>
                    await hue.SetLight(id, new LightCommand(Color: new Colour(new Xy(number / 10_000.0, 0.5))), inner));
            },
        };

        var seen = await hue.Watch(options)
            .SelectMany(batch => batch.SelectMany(@event => @event.Data!).OfType<Light>())
            .Select(light => (int)Math.Round(light.Color!.Xy!.X * 10_000))
            .Take(Changes)
            .ToListAsync()
            .AsTask()
            .Soon();

        Assert.Equal(Enumerable.Range(0, Changes), seen.Order());
        Assert.Equal((1, 0), (opens, Bridge.Traffic.Overloads));
        Assert.Equal(2, Bridge.Traffic.RequestsPerConnection.Count(requests => requests >= 1000));
        Assert.True(clock.Elapsed >= TimeSpan.FromMilliseconds(100 * (Changes - 1)));
    }

    [Fact]
    public async Task The_emulator_batches_replays_and_greets_once()
    {
        await PairAsync(Quick with { BatchInterval = TimeSpan.FromSeconds(1) });
        var pairing = PairingFile.Load(PairingPath);
        using var http = new HttpClient(new SocketsHttpHandler { SslOptions = pairing.CreateTrust().CreateTlsOptions(), UseProxy = false });
        http.DefaultRequestHeaders.Add("hue-application-key", pairing.ApplicationKey);
        http.DefaultRequestHeaders.Add("Accept", "text/event-stream");
        http.DefaultRequestHeaders.Add("Last-Event-ID", "0:0");

        foreach (var brightness in new[] { 100, 10, 20, 0 })
        {
            Bridge.Apply("light", (string)Light("Shelf")["id"]!, new JsonObject { ["dimming"] = new JsonObject { ["brightness"] = (double)brightness } });
        }

        using var events = new StreamReader(await http.GetStreamAsync(new Uri(Bridge.Address, "/eventstream/clip/v2")));
        var lines = new List<string?>();

        while (lines.Count < 8)
        {
            lines.Add(await events.ReadLineAsync().Soon());
        }

        Assert.Equal(": hi", lines[0]);
        Assert.Equal([100, 0], new[] { lines[3], lines[6] }.Select(line => (double)JsonNode.Parse(line![6..])![0]!["data"]![0]!["dimming"]!["brightness"]!));
    }
}
