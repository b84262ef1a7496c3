using System.Text.Json.Nodes;
using HueClient;
using HueEmulator;
using Spectre.Console;

namespace Plait.Tests;

/// <summary>One run of the program.</summary>
public sealed record Run(Task<int> Exit, RecordingWriter Output, RecordingWriter Error, CancellationTokenSource CtrlC)
{
    public async Task<Run> ExpectAsync(int exitCode, string inError = "")
    {
        Assert.True(await Exit.Soon() == exitCode, $"Exit code {await Exit}\n{Output}\n{Error}");
        Assert.Contains(inError, Error.ToString(), StringComparison.Ordinal);
        return this;
    }

    public async Task StopAsync()
    {
        await CtrlC.CancelAsync();
        await ExpectAsync(0);
    }
}

/// <summary>Gives each test a configuration folder and an emulated bridge, and runs the program's own command line.</summary>
public abstract class SampleTest : IAsyncDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("hue-").FullName;

    protected string PairingPath => Path.Combine(Folder, "pairing.json");

    protected EmulatedBridge Bridge { get; private set; } = null!;

    protected static EmulatorOptions Quick => new() { IsButtonHeld = true, BatchInterval = TimeSpan.Zero };

    public async ValueTask DisposeAsync()
    {
        await (Bridge?.DisposeAsync() ?? ValueTask.CompletedTask);
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Null is the built-in home.</summary>
    protected static JsonArray? Captured(string? file) => file is null ? null : JsonNode.Parse(File.ReadAllText(Prerequisites.Data($"hue/{file}")))!.AsArray();

    protected async Task StartBridgeAsync(EmulatorOptions options)
    {
        await (Bridge?.DisposeAsync() ?? ValueTask.CompletedTask);
        Bridge = await EmulatedBridge.StartAsync(options);
    }

    protected async Task PairAsync(EmulatorOptions? options = null)
    {
        await StartBridgeAsync(options ?? Quick);
        await RunAsync("pair", Bridge.Address.Authority);
    }

    protected Run Start(params string[] arguments) => Start(arguments, new HurriedClock());

    protected Run Start(string[] arguments, TimeProvider time, bool onTerminal = false, TextReader? input = null)
    {
        var run = new Run(null!, new RecordingWriter(), new RecordingWriter(), new CancellationTokenSource());
        var settings = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(run.Output), Ansi = AnsiSupport.Yes, ColorSystem = ColorSystemSupport.TrueColor, Interactive = InteractionSupport.Yes };
        var console = onTerminal ? AnsiConsole.Create(settings) : null;
        console?.Profile.Width = 120;
        console?.Profile.Height = 50;

        var cli = new Cli(new Terminal(input ?? TextReader.Null, run.Output, run.Error, console), time);
        return run with { Exit = Task.Run(() => cli.RunAsync([.. arguments, "--config", Folder], run.CtrlC.Token)) };
    }

    /// <summary>Gives the output of a run that must succeed.</summary>
    protected async Task<string> RunAsync(params string[] arguments) => (await Start(arguments).ExpectAsync(0)).Output.ToString();

    protected JsonNode Light(string name) => Bridge.Find("light").Single(light => (string?)light!["metadata"]!["name"] == name)!;

    protected void Switch(string name, bool isOn) =>
        Bridge.Apply("light", (string)Light(name)["id"]!, new JsonObject { ["on"] = new JsonObject { ["on"] = isOn } });
}
