using System.Net;

namespace HueClient;

internal static class Discover
{
    public static async Task RunAsync(Terminal terminal, IPEndPoint? responder, TimeSpan wait, bool asJson, CancellationToken cancellation)
    {
        var found = await Discovery.FindAsync(responder, wait, cancellation);

        if (asJson)
        {
            terminal.WriteJson(found);
        }
        else if (found.Count > 0)
        {
            terminal.Show(new Listing(["Bridge", "Model", "Address"], found.ConvertAll(bridge => new Cell[] { bridge.Id, bridge.Model, bridge.Address })));
        }

        if (found.Count == 0)
        {
            throw new CommandException(ExitCode.Failed, "No bridge answered. The Hue app shows its address, under Settings; give that to 'pair'.");
        }
    }
}
