using System.Text.Json.Nodes;
using HueEmulator;
using Plait.Docs.TutorialPage;

namespace Plait.Tests;

public sealed class TutorialTests
{
    [Fact]
    public async Task Each_step_does_what_the_tutorial_says()
    {
        var caPath = Path.GetTempFileName();
        await using var bridge = await EmulatedBridge.StartAsync(new() { IsButtonHeld = true, BatchInterval = TimeSpan.Zero });
        await File.WriteAllTextAsync(caPath, bridge.RootPem);
        var tutorial = new Examples { args = [bridge.Address.ToString(), caPath] };

        await tutorial.RunListAndSwitch();
        await tutorial.RunListAndSwitch();
        Assert.Matches("(?s)^Reading lamp: off.*Reading lamp: on", tutorial.Console.ToString());

        var automation = tutorial.RunAutomate();
        await tutorial.Console.WaitForAsync("Listening.");
        File.Delete(caPath);

        bridge.ReportMotion(isMoving: true);
        await tutorial.Console.WaitForAsync("Motion: on");
        Send("grouped_motion", """{"motion":{"motion_report":{"motion":false}}}""");
        Send("motion", """{"motion":null}""");
        Send("motion", """{"motion":{"motion_report":{}}}""");
        bridge.ReportMotion(isMoving: true);
        bridge.ReportMotion(isMoving: false);
        await tutorial.Console.WaitForAsync("Quiet: off");
        Assert.EndsWith("Listening.\nMotion: on\nMotion: on\nQuiet: off\n", tutorial.Console.ToString(), StringComparison.Ordinal);

        bridge.Traffic.RefuseNext(503);
        bridge.ReportMotion(isMoving: true);
        await tutorial.Console.WaitForAsync("Not switched");

        // The loop has no end of its own, but a bridge with another certificate gives it one.
        await bridge.PowerOffAsync();
        await using var reset = await EmulatedBridge.StartAsync(new() { Port = bridge.Address.Port });
        await Assert.ThrowsAsync<Http2Exception>(automation.Soon);
        Assert.Contains("Reconnecting.", tutorial.Console.ToString(), StringComparison.Ordinal);

        void Send(string type, string change) => bridge.Apply(type, (string)bridge.Find(type)[0]!["id"]!, JsonNode.Parse(change)!.AsObject());
    }
}
