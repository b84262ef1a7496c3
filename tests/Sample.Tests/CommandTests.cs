using System.Text;
using System.Text.Json.Nodes;

namespace Plait.Tests;

public sealed class CommandTests : SampleTest
{
    public static TheoryData<string?> Homes => [(string?)null, "aiohue-v2_resources.json", "aiohue-v2_resources-2025.json"];

    [Fact]
    public async Task Lights_are_plain_text_in_a_pipe_and_a_table_with_swatches_on_a_terminal()
    {
        await PairAsync();

        var plain = (await RunAsync("lights")).Split('\n');
        var rich = (await Start(["lights"], new HurriedClock(), onTerminal: true).ExpectAsync(0)).Output.ToString();

        Assert.Equal(["Room\tLight\tState\tBrightness\tColour", "Hall\tHall light\toff\t60%\t", "Kitchen\tCeiling\ton\t60%\t2730 K"], plain[..3]);
        Assert.Equal("(no room)\tPorch\tunreachable\t\t", plain[^2]);
        Assert.Matches(@"\e\[38;2;255;\d+;\d+m██", rich);
    }

    [Theory]
    [MemberData(nameof(Homes))]
    public async Task Every_light_room_and_scene_of_a_home_can_be_listed_and_set(string? file)
    {
        await PairAsync(Quick with { Resources = Captured(file) });
        var lights = JsonNode.Parse(await RunAsync("lights", "--json"))!.AsArray();
        var scenes = JsonNode.Parse(await RunAsync("scenes", "--json"))!.AsArray();
        Assert.Equal((Bridge.Find("light").Count, Bridge.Find("scene").Count + Bridge.Find("smart_scene").Count), (lights.Count, scenes.Count));

        foreach (var light in lights)
        {
            var name = (string)light!["name"]!;
            await RunAsync("set", name.ToUpperInvariant(), "on");
            Assert.True((bool)Light(name)["on"]!["on"]!);

            await RunAsync("set", (string?)light["room"] ?? name, "off");
            Assert.False((bool)Light(name)["on"]!["on"]!);
        }

        foreach (var scene in scenes)
        {
            await RunAsync("scene", $"{scene!["room"]}/{scene["name"]}".ToLowerInvariant());
            Assert.Contains($"{scene["room"]}\t{scene["name"]}\tactive", await RunAsync("scenes"), StringComparison.Ordinal);
        }
    }

    [Theory]
    [MemberData(nameof(Homes))]
    public async Task The_demo_tours_a_home_on_one_connection_starting_with_every_light(string? file)
    {
        await StartBridgeAsync(Quick with { Resources = Captured(file) });

        var output = await RunAsync(["demo", .. file is null ? [] : new[] { "--resources", Prerequisites.Data($"hue/{file}") }]);

        var table = output.Split("\n> ")[1];
        Assert.All(Bridge.Find("light"), light => Assert.Contains($"\t{light!["metadata"]!["name"]}\t", table, StringComparison.Ordinal));
        Assert.Matches(@"(?s)Paired.*Event: .*Recalled .*Motion: .*Quiet: .*BSB003.* shared 1 HTTP/2 connection", output);
        Assert.Empty(Directory.GetFileSystemEntries(Folder));
    }

    [Fact]
    public async Task Colours_and_whites_stay_within_each_lamps_own_gamut_and_range()
    {
        await PairAsync();

        await RunAsync("set", "shelf", "--colour", "#f00", "--brightness", "10%");
        Assert.Equal((0.6915, 0.3083, 9.88), ((double)Light("Shelf")["color"]!["xy"]!["x"]!, (double)Light("Shelf")["color"]!["xy"]!["y"]!, (double)Light("Shelf")["dimming"]!["brightness"]!));

        await RunAsync("set", "living room", "--color", "White");
        Assert.Equal(0.3227, (double)Light("Reading lamp")["color"]!["xy"]!["x"]!);

        await Start("set", "ceiling", "--kelvin", "1000K").ExpectAsync(0, "Ceiling goes only to 2200 K");
        Assert.Equal(454, (int)Light("Ceiling")["color_temperature"]!["mirek"]!);
    }

    [Theory]
    [InlineData("No light, room or zone is called 'l'. There are:\n  Hall/Hall light\n", "set", "l", "on")]
    [InlineData("  Living room/Shelf\n", "set", "@cellar", "on")]
    [InlineData("More than one scene is called 'bright'. Give one of these names, or an id:\n  Kitchen/Bright (scene ", "scene", "bright")]
    [InlineData("Ceiling has no colours", "set", "ceiling", "--colour", "red")]
    [InlineData("Say what to set", "set", "shelf")]
    [InlineData("--brightness takes a number from 0 to 100", "set", "shelf", "--brightness", "101")]
    [InlineData("'black' is not a colour", "set", "shelf", "--colour", "black")]
    [InlineData("either --colour or --kelvin", "set", "shelf", "--colour", "red", "--kelvin", "2700")]
    [InlineData("Kitchen has no motion sensor. Name one with --sensor.\n  Hall sensor", "automate", "kitchen")]
    [InlineData("speaks only https", "pair", "http://127.0.0.1")]
    [InlineData("cannot be read", "demo", "--resources", "missing.json")]
    [InlineData("Unrecognized command", "lihgts")]
    public async Task A_mistake_is_explained_and_changes_nothing(string explanation, params string[] arguments)
    {
        await PairAsync();
        var before = Bridge.Find().ToJsonString();

        await Start(arguments).ExpectAsync(2, explanation);

        Assert.Equal(before, Bridge.Find().ToJsonString());
    }

    [Fact]
    public async Task Help_lists_every_command()
    {
        Assert.Matches("(?s)discover.*pair.*lights.*set.*scenes.*scene.*watch.*automate.*emulate.*demo", await RunAsync("--help"));
    }

    [Fact]
    public async Task A_207_is_a_warning()
    {
        await PairAsync();

        await Start("set", "porch", "on").ExpectAsync(0, "Warning: Porch: device (light) has communication issues, command (.on.on) may not have effect");
    }

    [Fact]
    public async Task A_busy_bridge_is_tried_again_for_a_while_and_one_that_is_off_is_an_error()
    {
        await PairAsync();

        Bridge.Traffic.RefuseNext(429, 503, 429);
        await RunAsync("lights");

        Bridge.Traffic.RefuseNext([.. Enumerable.Repeat(429, 8)]);
        Assert.DoesNotContain("<html", (await Start("lights").ExpectAsync(1, "too busy")).Error.ToString(), StringComparison.Ordinal);

        await Bridge.PowerOffAsync();
        await Start("lights").ExpectAsync(1, "cannot be reached");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Odd_ids_unknown_things_and_hostile_names_pass_as_text(bool onTerminal)
    {
        var home = JsonNode.Parse("""
            [{"id": "a b?c#d", "type": "light", "on": {"on": false, "new": 1}, "mode": "new", "metadata": {"name": "[red]x[/] \u001b[2J\u009b\u202e\n"}},
             {"id": "1", "type": "hologram", "on": "maybe", "metadata": 5, "status": "odd"},
             {"id": "2", "type": "scene", "status": {"active": "something_new"}}]
            """)!.AsArray();

        await PairAsync(Quick with { Resources = home });

        var output = (await Start(["lights"], new HurriedClock(), onTerminal).ExpectAsync(0)).Output + await RunAsync("set", "a b?c#d", "on") + await RunAsync("lights", "--json");

        Assert.Contains("[red]x[/] \uFFFD[2J\uFFFD\uFFFD\uFFFD", output, StringComparison.Ordinal);
        Assert.DoesNotMatch("\e\\[2J|\u009b|\u202e", output);
        Assert.True((bool)Bridge.Find("light")[0]!["on"]!["on"]!);
        Assert.Contains("\t2\tactive", await RunAsync("scenes"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{}", "must hold a JSON array")]
    [InlineData("[1]", "Resource 1 of")]
    [InlineData("""[{"id": "1", "type": "light", "on": true}]""", "wrong kind at $.on")]
    public async Task A_resources_file_that_is_no_home_says_why(string json, string reason)
    {
        var path = Path.Combine(Folder, "home.json");
        await File.WriteAllTextAsync(path, json, Encoding.Unicode);

        await Start("emulate", "--port", "0", "--resources", path).ExpectAsync(2, reason);
    }
}
