using System.Diagnostics;
using System.Text.Json.Nodes;
using HueEmulator;

namespace Plait.Tests;

/// <summary>What users of other clients report of their bridges.</summary>
public sealed class RealBridgeTests : SampleTest
{
    private const string Home = """
        [
          {"id":"d","type":"device","metadata":{"name":"Desk lamp"}},
          {"id":"z","type":"zigbee_connectivity","owner":{"rid":"d","rtype":"device"},"status":"connected"},
          {"id":"l","type":"light","owner":{"rid":"d","rtype":"device"},"metadata":{"name":"Hue white 1"},"on":{"on":true},
           "color_temperature":{"mirek":200,"mirek_schema":{"mirek_minimum":0,"mirek_maximum":0}}},
          {"id":"r","type":"room","metadata":{"name":"Study"},"children":[{"rid":"d","rtype":"device"}]},
          {"id":"s","type":"smart_scene","metadata":{"name":"Natural light"},"group":{"rid":"r","rtype":"room"},"state":"inactive"}
        ]
        """;

    private const string Guarded = """{"id":"m","type":"motion","owner":{"rid":"d","rtype":"device"},"enabled":true,"motion":{"motion_report":{"motion":true}}}""";

    private static EmulatorOptions Study => Quick with { Resources = JsonNode.Parse(Home)!.AsArray() };

    [Theory]
    [InlineData("Hall light: on", "watch")]
    [InlineData("Motion: Hall is on.", "automate", "hall")]
    public async Task A_bridge_that_is_starting_is_waited_for(string expected, params string[] command)
    {
        await PairAsync();
        Bridge.Traffic.IsStarting = true;
        var run = Start(command);
        await run.Error.WaitForAsync("not ready");
        Bridge.Traffic.IsStarting = false;
        await run.Output.WaitForAsync("Hall");

        await Bridge.PowerOffAsync();
        await run.Error.WaitForAsync("is lost");
        var setbacks = Count(run.Error, "not ready");
        Bridge.Traffic.IsStarting = true;
        await Bridge.PowerOnAsync();
        await Waiting.UntilAsync(() => Count(run.Error, "not ready") > setbacks + 2);

        Switch("Hall light", isOn: true);
        Bridge.ReportMotion(isMoving: true);
        Bridge.Traffic.IsStarting = false;

        await run.Output.WaitForAsync(expected);
        await run.StopAsync();
    }

    [Theory]
    [InlineData("""{"enabled":false}""")]
    [InlineData("""{"motion":{"motion":true,"motion_valid":false}}""")]
    [InlineData("""{"motion":{"motion":true,"motion_valid":true,"motion_report":{"motion":false}}}""")]
    [InlineData("""{"motion":{"motion":true,"motion_valid":false,"motion_report":{}}}""")]
    public async Task A_sensor_with_no_reading_or_a_quiet_report_lets_the_room_go_off(string change)
    {
        var automate = await StartWithMotionAsync();

        Apply("motion", change);

        await automate.Output.WaitForAsync("Quiet: Hall is off.");
        await automate.StopAsync();
    }

    [Fact]
    public async Task A_sensor_that_is_lost_counts_as_quiet_and_one_that_is_disabled_is_not_heard()
    {
        await PairAsync(WithHome(Guarded));
        var automate = Start("automate", "study");
        await automate.Output.WaitForAsync("Motion: Study is on.");

        Apply("zigbee_connectivity", """{"status":"connectivity_issue"}""");
        await automate.Output.WaitForAsync("Quiet: Study is off.");

        Apply("zigbee_connectivity", """{"status":"connected"}""");
        Apply("motion", """{"enabled":false}""");
        Apply("motion", """{"motion":{"motion_report":{"motion":true,"changed":"1"}}}""");
        await Bridge.PowerOffAsync();
        await automate.Error.WaitForAsync("is lost");
        await automate.StopAsync();

        Assert.Equal(1, Count(automate.Output, "Motion:"));
    }

    [Theory]
    [InlineData(200, """{"errors":[{"description":"starting"}]}""", "says: starting")]
    [InlineData(200, """{"errors":[{"description":"zigbee is down"}],"data":[]}""", "says: zigbee is down")]
    [InlineData(500, """{"errors":[null,{}]}""", "answered 500")]
    [InlineData(500, """[{"error":{"type":901,"description":"internal error"}}]""", "says: internal error")]
    public async Task An_answer_with_no_resources_is_a_failure(int status, string body, string expected)
    {
        await PairAsync();
        Bridge.Traffic.AnswerNext(status, body);

        await Start("lights").ExpectAsync(1, expected);
    }

    [Fact]
    public async Task What_is_null_or_has_no_id_is_passed_over()
    {
        await PairAsync();

        Bridge.Traffic.AnswerNext(200, """
            {"data":[null,{"type":"light"},{"type":"new"},{"id":"r","type":"room","children":[null],"services":[null]},
              {"id":"l","type":"light","metadata":{"name":"Odd"},"on":{"on":null},"color_temperature":{"mirek":65535}},
              {"id":"m","type":"light","metadata":{"name":"Stale"},"color_temperature":{"mirek":300,"mirek_valid":false}}]}
            """);

        Assert.Equal(["(no room)\tOdd\toff\t\t", "(no room)\tStale\toff\t\t"], (await RunAsync("lights")).Split(Environment.NewLine)[1..3]);
    }

    [Theory]
    [InlineData(0, 65535, 1000, 500)]
    [InlineData(0, 65535, 20000, 153)]
    [InlineData(65535, 65535, 2700, 370)]
    [InlineData(50, 1000, 1000, 1000)]
    public void A_bound_that_no_lamp_has_gives_way_to_the_usual_one(int minimum, int maximum, int kelvin, int mirek) =>
        Assert.Equal(mirek, HueClient.Colours.ToMirek(kelvin, new HueClient.MirekSchema(minimum, maximum)));

    [Fact]
    public async Task An_old_name_does_not_win_over_the_lamp_that_has_it_now()
    {
        await PairAsync(WithHome("""
            {"id":"e","type":"device","metadata":{"name":"Bed"}},
            {"id":"m","type":"light","owner":{"rid":"e","rtype":"device"},"metadata":{"name":"Desk lamp"},"on":{"on":true}}
            """));

        await Start("set", "desk lamp", "off").ExpectAsync(2, "More than one");
    }

    [Fact]
    public async Task A_switch_that_the_bridge_refuses_for_a_while_is_made_in_the_end()
    {
        var automate = await StartWithMotionAsync();

        Bridge.Traffic.IsStarting = true;
        Bridge.ReportMotion(isMoving: false);
        await automate.Error.WaitForAsync("not ready");
        Bridge.Traffic.IsStarting = false;

        await automate.Output.WaitForAsync("Quiet: Hall is off.");
        await automate.StopAsync();
    }

    [Fact]
    public async Task News_that_is_no_reading_of_a_sensor_is_passed_over()
    {
        await PairAsync();
        var watch = Start("watch");
        await watch.Output.WaitForAsync("Porch");

        Apply("motion", """{"motion":{"motion":true,"motion_valid":false}}""");
        Apply("grouped_motion", """{"motion":{"motion_report":{"motion":true}}}""");
        Apply("motion", """{"motion":null}""");
        Switch("Hall light", isOn: true);

        await watch.Output.WaitForAsync("Hall light: on");
        await watch.StopAsync();
        Assert.Equal((0, ""), (Count(watch.Output, "sensor"), watch.Error.ToString()));
    }

    [Theory]
    [InlineData("hue white 1", "2700", 370)]
    [InlineData("desk lamp", "1000", 500)]
    [InlineData("Study/Desk lamp", "10000", 153)]
    public async Task A_lamp_answers_to_either_name_and_has_the_usual_whites_if_it_reports_none(string name, string kelvin, int mirek)
    {
        await PairAsync(Study);

        await RunAsync("set", name, "ON", "--kelvin", kelvin);

        Assert.Equal(mirek, (int)Light("Hue white 1")["color_temperature"]!["mirek"]!);
    }

    [Fact]
    public async Task A_lamp_that_the_bridge_loses_is_unreachable()
    {
        await PairAsync(Study);
        var watch = Start("watch");
        await watch.Output.WaitForAsync("Hue white 1: on");

        Apply("zigbee_connectivity", """{"status":"connectivity_issue"}""");

        await watch.Output.WaitForAsync("but unreachable");
        await watch.StopAsync();
        Assert.Contains("Hue white 1\tunreachable", await RunAsync("lights"), StringComparison.Ordinal);
        Assert.Contains("\"reachable\":false", await RunAsync("lights", "--json"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_smart_scene_is_listed_and_recalled()
    {
        await PairAsync(Study);

        await RunAsync("scene", "natural light");

        Assert.Contains("Study\tNatural light\tactive", await RunAsync("scenes"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(500, 1)]
    [InlineData(507, 1)]
    [InlineData(409, 1)]
    [InlineData(403, 3)]
    public async Task An_errors_description_is_shown(int status, int exitCode)
    {
        await PairAsync();
        Bridge.Traffic.FailNext(status, "the database is full");

        await Start("lights").ExpectAsync(exitCode, "the database is full");
    }

    [Fact]
    public async Task A_changed_certificate_may_be_from_an_update()
    {
        await PairAsync();
        await StartBridgeAsync(Quick with { Port = Bridge.Address.Port });

        await Start("lights").ExpectAsync(3, "firmware update");
    }

    /// <summary>In a process of its own, as the variable is read once.</summary>
    [Fact]
    public async Task A_proxy_in_the_environment_is_not_used()
    {
        await PairAsync();
        await using var proxy = await EmulatedBridge.StartAsync();
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(HueClient.Cli).Assembly.Location, "lights", "--config", Folder]) { RedirectStandardOutput = true };
        start.Environment["https_proxy"] = start.Environment["HTTPS_PROXY"] = $"http://{proxy.Address.Authority}";
        start.Environment["no_proxy"] = start.Environment["NO_PROXY"] = "";

        using var process = Process.Start(start)!;

        Assert.Contains("Reading lamp", await process.StandardOutput.ReadToEndAsync().Soon(), StringComparison.Ordinal);
    }

    private static EmulatorOptions WithHome(string more) => Quick with { Resources = JsonNode.Parse($"{Home[..^1]},{more}]")!.AsArray() };

    private static int Count(RecordingWriter text, string part) => text.ToString().Split(part).Length - 1;

    private void Apply(string type, string change) => Bridge.Apply(type, (string)Bridge.Find(type)[0]!["id"]!, JsonNode.Parse(change)!.AsObject());

    private async Task<Run> StartWithMotionAsync()
    {
        await PairAsync();
        Bridge.ReportMotion(isMoving: true);
        var automate = Start("automate", "hall");
        await automate.Output.WaitForAsync("Motion: Hall is on.");
        return automate;
    }
}
