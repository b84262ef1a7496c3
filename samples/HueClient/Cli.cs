using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Drawing;
using System.Globalization;
using System.Net;
using HueEmulator;

namespace HueClient;

/// <summary>The command line: its grammar, and the way from a failure to an exit code.</summary>
internal sealed class Cli(Terminal terminal, TimeProvider time)
{
    private readonly Option<string> _folder = new("--config")
    {
        Description = "The folder of the pairing file. The default is plait-hue, in your configuration folder.",
        HelpName = "folder",
        Recursive = true,
    };

    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };

    private readonly Option<string> _resources = new("--resources") { Description = "The home, as a JSON array of a bridge's resources.", HelpName = "file" };

    public async Task<int> RunAsync(string[] arguments, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Controls Philips Hue lights, through a client that Plait generates.")
        {
            _folder,
            DiscoverCommand(),
            PairCommand(),
            Paired(new("lights", "List the lights by room.") { _json }, (hue, given, token) => new HomeCommands(hue, terminal).ListLightsAsync(given.GetValue(_json), token)),
            SetCommand(),
            Paired(new("scenes", "List the scenes by room.") { _json }, (hue, given, token) => new HomeCommands(hue, terminal).ListScenesAsync(given.GetValue(_json), token)),
            SceneCommand(),
            Paired(new("watch", "Follow the lights, until Ctrl+C.") { _json }, (hue, given, token) => UntilStopped(new Watch(hue, terminal, time).RunAsync(given.GetValue(_json), token))),
            AutomateCommand(),
            EmulateCommand(),
            DemoCommand(),
        };

        // A name may start with "@", which would otherwise be read as a file of arguments.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var exitCode = await parsed.InvokeAsync(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error }, cancellation);
        return parsed.Action is ParseErrorAction ? (int)ExitCode.Usage : exitCode;
    }

    private static Option<int> Number(string name, string description, int minimum, int maximum, int fallback) =>
        new(name) { Description = description, DefaultValueFactory = _ => fallback, CustomParser = given => (int)(Parse(given, minimum, maximum) ?? 0) };

    /// <summary>Takes a decimal point or comma, and a unit such as "50%" or "2700K", whatever the machine's culture.</summary>
    private static double? Parse(ArgumentResult given, int minimum, int maximum)
    {
        var text = given.Tokens[0].Value;
        var digits = text.TrimEnd('%', 'K', 'k', 's').Replace(',', '.');

        if (double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) && number >= minimum && number <= maximum)
        {
            return number;
        }

        given.AddError($"{(given.Parent as OptionResult)?.Option.Name} takes a number from {minimum} to {maximum}, not '{Terminal.Clean(text)}'.");
        return null;
    }

    /// <summary>For these commands Ctrl+C is the normal end.</summary>
    private static async Task UntilStopped(Task running)
    {
        try
        {
            await running;
        }
        catch (OperationCanceledException)
        {
            // Stopped.
        }
    }

    private static async Task UseAsync(Bridge bridge, Func<Bridge, Task> run)
    {
        await using (bridge)
        {
            try
            {
                await run(bridge);
            }
            catch (Exception error) when (Failures.Explain(error, bridge) is { } explained)
            {
                throw explained;
            }
        }
    }

    private Command DiscoverCommand()
    {
        var wait = Number("--wait", "How many seconds to wait for answers.", 1, 60, fallback: 3);
        var responder = new Option<string>("--responder") { Description = "Ask only this host, and not the whole network.", HelpName = "address[:port]" };

        return Running(new("discover", "Find bridges on the local network, by mDNS.") { _json, wait, responder }, (given, token) =>
        {
            IPEndPoint? host = null;

            if (given.GetValue(responder) is { } text)
            {
                host = IPEndPoint.TryParse(text, out var parsed)
                    ? new IPEndPoint(parsed.Address, parsed.Port == 0 ? 5353 : parsed.Port)
                    : throw new CommandException(ExitCode.Usage, $"'{text}' is not an IP address.");
            }

            return Discover.RunAsync(terminal, host, TimeSpan.FromSeconds(given.GetValue(wait)), given.GetValue(_json), token);
        });
    }

    private Command PairCommand()
    {
        var address = new Argument<string>("address") { Description = "The bridge's host name or IP address, with a port if that is not 443." };
        var authorities = new Option<string>("--ca") { Description = "Check the certificate against these roots. Without this, it is pinned.", HelpName = "pem" };
        var wait = Number("--wait", "How many seconds to wait for the link button.", 1, 3600, fallback: 60);

        return Running(new("pair", "Get a key from a bridge, whose link button you press.") { address, authorities, wait }, (given, token) =>
        {
            var trust = new BridgeTrust(Pair.ReadAuthorities(given.GetValue(authorities)));

            return UseAsync(new Bridge(Pair.ParseAddress(given.GetRequiredValue(address)), trust, time), async bridge =>
            {
                var pairing = await Pair.RunAsync(bridge, given.GetValue(wait), Pair.CountDown(terminal, given.GetValue(wait)), time, token);
                var path = PairingFile.PathIn(Folder(given));
                pairing.Save(path);
                terminal.Say($"Paired with the bridge {trust.BridgeId}. The key is in {path}");
            });
        });
    }

    private Command SetCommand()
    {
        var name = new Argument<string>("name") { Description = "A light, room or zone, in any letter case; or Room/Light; or an id." };
        var state = new Argument<bool?>("state") { Description = "Any option turns it on, unless this says off.", HelpName = "on|off", Arity = ArgumentArity.ZeroOrOne, CustomParser = ParseState };
        var brightness = new Option<double?>("--brightness", "-b") { Description = "From 0 to 100.", HelpName = "percent", CustomParser = given => Parse(given, 0, 100) };
        var kelvin = new Option<int?>("--kelvin", "-k") { Description = "A white, such as 2700.", CustomParser = given => (int?)Parse(given, 1000, 20_000) };
        var colour = new Option<Color?>("--colour", "--color", "-c") { Description = "Such as ff8800, '#f80' or teal.", CustomParser = ParseColour };
        var command = new Command("set", "Change a light or a room, within what each lamp can do.") { name, state, brightness, colour, kelvin };

        command.Validators.Add(given =>
        {
            if (given.GetResult(colour) is not null && given.GetResult(kelvin) is not null)
            {
                given.AddError("A lamp shows a colour or a white. Give either --colour or --kelvin.");
            }
            else if (given.GetResult(state) is not { Tokens.Count: > 0 } && (given.GetResult(brightness) ?? given.GetResult(colour) ?? given.GetResult(kelvin)) is null)
            {
                given.AddError("Say what to set: on, off, --brightness, --colour or --kelvin.");
            }
        });

        return Paired(command, (hue, given, token) =>
        {
            var wish = new Wish(given.GetValue(state), given.GetValue(brightness), given.GetValue(colour), given.GetValue(kelvin));
            return new HomeCommands(hue, terminal).SetAsync(given.GetRequiredValue(name), wish, token);
        });

        static bool? ParseState(ArgumentResult given)
        {
            var word = given.Tokens is [var token] ? token.Value.ToLowerInvariant() : null;

            if (word is not (null or "on" or "off"))
            {
                given.AddError($"The state is 'on' or 'off', not '{Terminal.Clean(word)}'.");
            }

            return word is null ? null : word == "on";
        }

        static Color? ParseColour(ArgumentResult given)
        {
            var parsed = Colours.Parse(given.Tokens[0].Value);

            if (parsed is null)
            {
                given.AddError($"'{Terminal.Clean(given.Tokens[0].Value)}' is not a colour that a lamp can show. Give one such as ff8800 or teal.");
            }

            return parsed;
        }
    }

    private Command SceneCommand()
    {
        var name = new Argument<string>("name") { Description = "A scene, in any letter case; or Room/Scene; or an id." };
        return Paired(new("scene", "Recall a scene.") { name }, (hue, given, token) => new HomeCommands(hue, terminal).RecallSceneAsync(given.GetRequiredValue(name), token));
    }

    private Command AutomateCommand()
    {
        var room = new Argument<string>("room") { Description = "A room or zone." };
        var sensor = new Option<string>("--sensor") { Description = "The motion sensor. The default is those in the room." };
        var quiet = Number("--quiet", "How many seconds after the last motion the room goes off.", 0, 86_400, fallback: 120);

        return Paired(new("automate", "Turn a room on with motion and off after quiet, until Ctrl+C.") { room, sensor, quiet }, (hue, given, token) =>
            UntilStopped(new Automate(hue, terminal, time).RunAsync(given.GetRequiredValue(room), given.GetValue(sensor), TimeSpan.FromSeconds(given.GetValue(quiet)), token)));
    }

    private Command EmulateCommand()
    {
        var port = Number("--port", "The loopback port, or 0 for any.", 0, 65_535, fallback: 8443);
        var held = new Option<bool>("--hold-button") { Description = "Pair with anyone, with no press of the link button." };

        return Running(new("emulate", "Run an emulated bridge, until Ctrl+C.") { _resources, port, held }, (given, token) =>
        {
            var options = new EmulatorOptions { Resources = ResourcesFile.Load(given.GetValue(_resources)), Port = given.GetValue(port), IsButtonHeld = given.GetValue(held) };
            return UntilStopped(new Emulate(terminal, Path.Combine(Folder(given), "emulator")).RunAsync(options, token));
        });
    }

    private Command DemoCommand() => Running(new("demo", "Tour the commands against an emulated bridge.") { _resources }, async (given, token) =>
    {
        await using var emulator = await EmulatedBridge.StartAsync(new EmulatorOptions { Resources = ResourcesFile.Load(given.GetValue(_resources)) });
        var trust = new BridgeTrust(emulator.RootPem, bridgeId: emulator.Id);
        await UseAsync(new Bridge(emulator.Address, trust, time), bridge => new Demo(terminal, emulator, time).RunAsync(bridge, token));
    });

    private string Folder(ParseResult given) => given.GetValue(_folder) ?? PairingFile.DefaultFolder;

    private Command Paired(Command command, Func<IHueBridge, ParseResult, CancellationToken, Task> run) => Running(command, (given, token) =>
    {
        var pairing = PairingFile.Load(PairingFile.PathIn(Folder(given)));
        return UseAsync(new Bridge(pairing.Address, pairing.CreateTrust(), time), bridge => run(bridge.CreateClient(pairing.ApplicationKey), given, token));
    });

    private Command Running(Command command, Func<ParseResult, CancellationToken, Task> run)
    {
        command.SetAction(async (given, token) =>
        {
            try
            {
                await run(given, token);
                return (int)ExitCode.Done;
            }
            catch (OperationCanceledException) when (token.IsCancellationRequested)
            {
                return (int)ExitCode.Interrupted;
            }
            catch (CommandException failure)
            {
                terminal.Complain(failure.Message, failure.Details);
                return (int)failure.Code;
            }
        });

        return command;
    }
}
