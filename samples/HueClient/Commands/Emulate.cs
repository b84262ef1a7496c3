using System.Net.Sockets;
using System.Security.Cryptography;
using HueEmulator;

namespace HueClient;

/// <summary>Runs the emulated bridge alone. It keeps its certificate and keys in a folder, as a real one does over a restart.</summary>
internal sealed class Emulate(Terminal terminal, string folder)
{
    private readonly string _rootPath = Path.Combine(folder, "ca.pem");
    private readonly string _leafPath = Path.Combine(folder, "bridge.pem");
    private readonly string _keysPath = Path.Combine(folder, "keys.txt");

    public async Task RunAsync(EmulatorOptions options, CancellationToken cancellation)
    {
        await using var bridge = await StartAsync(options);

        terminal.Say($"Bridge {bridge.Id} is emulated at {bridge.Address.Authority}");
        terminal.Say($"Its certificate authority is in {_rootPath}");
        terminal.Say($"It answers: discover --responder {bridge.DiscoveryEndPoint}");
        terminal.Say("Enter presses the link button; m and Enter reports motion; q and Enter, quiet. Ctrl+C stops.");

        // Reading the console blocks, and cannot be cancelled.
        new Thread(() => Obey(bridge)) { IsBackground = true }.Start();
        await Task.Delay(Timeout.Infinite, cancellation);
    }

    private async Task<EmulatedBridge> StartAsync(EmulatorOptions options)
    {
        if (!File.Exists(_leafPath))
        {
            TextFile.WritePrivately(_rootPath, options.Identity.RootPem);
            TextFile.WritePrivately(_leafPath, options.Identity.LeafPem);
        }

        var identity = new BridgeIdentity(TextFile.Read(_rootPath, ExitCode.Failed), TextFile.Read(_leafPath, ExitCode.Failed));
        List<string> keys = File.Exists(_keysPath) ? [.. TextFile.Read(_keysPath, ExitCode.Failed).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)] : [];

        try
        {
            return await EmulatedBridge.StartAsync(options with { Identity = identity, Keys = keys, OnPaired = Remember });
        }
        catch (CryptographicException)
        {
            throw new CommandException(ExitCode.Failed, $"{_leafPath} is damaged. Delete it, and pair again.");
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new CommandException(ExitCode.Failed, $"Port {options.Port} cannot be used. Choose another with --port.");
        }

        void Remember(string key)
        {
            lock (keys)
            {
                keys.Add(key);
                TextFile.WritePrivately(_keysPath, string.Join('\n', keys));
            }
        }
    }

    private void Obey(EmulatedBridge bridge)
    {
        while (terminal.Input.ReadLine()?.Trim() is { } line)
        {
            if (line is "m" or "q")
            {
                bridge.ReportMotion(line == "m");
                terminal.Say(line == "m" ? "The sensors see motion." : "The sensors are quiet.");
            }
            else
            {
                bridge.PressLinkButton();
                terminal.Say("The link button is pressed, for 30 s.");
            }
        }
    }
}
