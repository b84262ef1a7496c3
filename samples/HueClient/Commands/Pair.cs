using System.Globalization;

namespace HueClient;

internal static class Pair
{
    /// <summary>The first firmware with CLIP v2.</summary>
    private const long OldestFirmware = 1_948_086_000;

    /// <summary>Takes a host, a host and port, or an https URL.</summary>
    public static Uri ParseAddress(string text)
    {
        var withScheme = text.Contains("://", StringComparison.Ordinal) ? text : Uri.CheckHostName(text) == UriHostNameType.IPv6 ? $"https://[{text.Trim('[', ']')}]" : $"https://{text}";

        return Uri.TryCreate(withScheme, UriKind.Absolute, out var address) && address is { Scheme: "https", UserInfo: "", PathAndQuery: "/" }
            ? address
            : throw new CommandException(ExitCode.Usage, $"'{text}' is not a bridge's address. Give one such as 192.168.1.20; a bridge speaks only https.");
    }

    public static string? ReadAuthorities(string? path)
    {
        var pem = path is null ? null : TextFile.Read(path, ExitCode.Usage);
        return pem is null || PairingFile.HasCertificates(pem) ? pem : throw new CommandException(ExitCode.Usage, $"{path} holds no certificate in PEM form.");
    }

    /// <param name="bridge">The bridge, whose trust the first call completes.</param>
    /// <param name="seconds">How long the link button is waited for.</param>
    /// <param name="countDown">Called each second with those that are left.</param>
    /// <param name="time">The clock.</param>
    /// <param name="cancellation">Cancels the wait.</param>
    public static async Task<PairingFile> RunAsync(Bridge bridge, int seconds, Action<int> countDown, TimeProvider time, CancellationToken cancellation)
    {
        var hue = bridge.CreateClient(applicationKey: null);
        Check(await hue.GetConfig(cancellation), bridge.Trust);

        // The bridge takes at most 19 characters for the device's name.
        var request = new PairingRequest($"plait-hue#{string.Concat(Environment.MachineName.Where(char.IsAsciiLetterOrDigit).Take(19))}");

        for (var left = seconds; left > 0; left--)
        {
            switch ((await hue.Pair(request, cancellation)).FirstOrDefault())
            {
                case { Success.ApplicationKey: { } key }:
                    return new PairingFile(bridge.Address, bridge.Trust.BridgeId!, key, bridge.Trust.Pin, bridge.Trust.AuthoritiesPem);

                case { Error.Type: PairingError.LinkButtonNotPressed }:
                    countDown(left);
                    await Task.Delay(TimeSpan.FromSeconds(1), time, cancellation);
                    break;

                case var other:
                    throw new CommandException(ExitCode.Failed, $"The bridge refused to pair: {other?.Error?.Description ?? "it gave no reason"}");
            }
        }

        throw new CommandException(ExitCode.NotPaired, $"The link button was not pressed within {seconds} s. Run 'pair' again, and press the round button on the bridge.");
    }

    /// <summary>Counts down in place on a terminal. A pipe gets one line.</summary>
    public static Action<int> CountDown(Terminal terminal, int seconds) => left =>
    {
        if (terminal.Rich is not null)
        {
            terminal.Output.Write($"Press the link button on the bridge: {left} s left \r");
        }
        else if (left == seconds)
        {
            terminal.Say($"Press the link button on the bridge within {seconds} s.");
        }
    };

    private static void Check(BridgeConfig config, BridgeTrust trust)
    {
        if (!string.Equals(config.BridgeId, trust.BridgeId, StringComparison.OrdinalIgnoreCase))
        {
            throw new CommandException(ExitCode.NotPaired, $"The device calls itself '{config.BridgeId}', but its certificate is for '{trust.BridgeId}'. It is not paired.");
        }

        if (long.TryParse(config.Swversion, CultureInfo.InvariantCulture, out var firmware) && firmware < OldestFirmware)
        {
            throw new CommandException(ExitCode.Failed, $"The bridge's firmware, {firmware}, is too old. Update it in the Hue app.");
        }
    }
}
