using System.Text.Json.Nodes;
using HueClient;
using Microsoft.AspNetCore.Http;
using Plait.Servers;

namespace Plait.Tests;

/// <summary>The sample's client against what real bridges sent.</summary>
public sealed class CaptureTests
{
    [Theory]
    [InlineData("aiohue-v2_resources.json", 166, 8)]
    [InlineData("aiohue-v2_resources-2025.json", 70, 6)]
    public async Task The_client_reads_a_captured_home(string file, int resourceCount, int lightCount)
    {
        var captured = await File.ReadAllTextAsync(Prerequisites.Data($"hue/{file}"));
        await using var server = await LocalKestrel.StartAsync(context => context.Response.WriteAsync($$"""{"errors":[],"data":{{captured}}}"""));
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });

        var resources = (await new HueBridgeClient(server.Address, new() { Transport = transport }).GetResources()).Data!;

        var expected = JsonNode.Parse(captured)!.AsArray()
            .Where(resource => (string?)resource!["type"] == "light")
            .Select(light => ((string?)light!["id"], (string?)light["metadata"]!["name"], (bool?)light["on"]!["on"], (double?)light["dimming"]?["brightness"]));

        var lights = resources.OfType<Light>().ToList();
        Assert.Equal((resourceCount, lightCount), (resources.Length, lights.Count));
        Assert.Equal(expected, lights.Select(light => ((string?)light.Id, light.Metadata?.Name, light.On?.On, light.Dimming?.Brightness)));
    }

    [Fact]
    public async Task The_client_reads_the_captured_events()
    {
        var captured = Prerequisites.Data("hue/openhue-eventstream.sse");
        await using var server = await LocalKestrel.StartAsync(context =>
        {
            context.Response.ContentType = "text/event-stream; charset=utf-8";
            return context.Response.SendFileAsync(captured);
        });

        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });

        var messages = await new HueBridgeClient(server.Address, new() { Transport = transport }).Watch().Take(4).ToListAsync().AsTask().Soon();

        Assert.True(messages[0][0].Data is [Light { Id: "1e3d9a73-7069-40ed-a889-051763348737", On.On: false, Dimming: null }]);
        Assert.Equal([1, 3], messages[1].Select(@event => @event.Data!.Length));
        Assert.True(messages[2][0].Data![0] is Light { Dimming.Brightness: 59.68 });
    }
}
