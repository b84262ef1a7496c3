using HueEmulator;
using Plait;

namespace HueClient;

/// <summary>A tour of the client against an emulated bridge.</summary>
internal static class Demo
{
    public static async Task RunAsync(TextWriter output, CancellationToken cancellation)
    {
        await using var bridge = await EmulatedBridge.StartAsync();
        await using var transport = new Http2Transport(new Http2Options { Tls = BridgeTrust.For(bridge.Id, bridge.Root) });
        output.WriteLine($"Bridge {bridge.Id} is emulated at {bridge.Address}");

        var key = await PairAsync(new HueBridgeClient(bridge.Address, new ApiOptions { Transport = transport }), bridge, output, cancellation);

        var hue = new HueBridgeClient(bridge.Address, new ApiOptions
        {
            Transport = transport,
            Headers = new Dictionary<string, string> { ["hue-application-key"] = key },
        });

        var lights = (await hue.GetLights(cancellation)).Data;
        output.WriteLine("\nLights:");

        foreach (var light in lights)
        {
            output.WriteLine($"  {light.Metadata?.Name,-18}{Describe(light)}");
        }

        await ChangeAndWatchAsync(hue, lights[0], output, cancellation);

        var connections = bridge.RequestsPerConnection;
        output.WriteLine($"\nThe bridge saw {connections.Sum()} requests, the event stream among them, on {connections.Count} HTTP/2 connection.");
    }

    private static async Task<string> PairAsync(HueBridgeClient hue, EmulatedBridge bridge, TextWriter output, CancellationToken cancellation)
    {
        while (true)
        {
            var answer = (await hue.Pair(new PairingRequest("plait#demo"), cancellation))[0];

            if (answer.Success is { } credentials)
            {
                output.WriteLine("Paired.");
                return credentials.ApplicationKey;
            }

            if (answer.Error?.Type != PairingError.LinkButtonNotPressed)
            {
                throw new InvalidOperationException($"Pairing failed: {answer.Error?.Description}");
            }

            output.WriteLine($"The bridge says: {answer.Error.Description}. Pressing it.");
            bridge.PressLinkButton();
        }
    }

    private static async Task ChangeAndWatchAsync(HueBridgeClient hue, Resource light, TextWriter output, CancellationToken cancellation)
    {
        // A change that is made before the stream is open would be missed.
        var options = new StreamOptions
        {
            OnOpened = (_, token) =>
            {
                output.WriteLine($"\nTurning {light.Metadata?.Name} on, at 75%.");
                return hue.SetLight(light.Id, new LightUpdate(new Power(On: true), new Dimming(Brightness: 75)), token);
            },
        };

        await foreach (var batch in hue.Watch(options, cancellation))
        {
            if (batch.SelectMany(@event => @event.Data).FirstOrDefault(changed => changed.Id == light.Id) is { } change)
            {
                output.WriteLine($"Event: {light.Metadata?.Name} is now {Describe(change)}");
                return;
            }
        }
    }

    private static string Describe(Resource light) => light.On is { On: true } ? $"on, {light.Dimming?.Brightness:0}%" : "off";
}
