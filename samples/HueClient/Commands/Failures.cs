using System.Net;
using Plait;

namespace HueClient;

/// <summary>Puts what Plait throws into words that say what to do.</summary>
internal static class Failures
{
    /// <summary>Returns null for what is no failure of the bridge or the network.</summary>
    public static CommandException? Explain(Exception error, Bridge bridge) => error switch
    {
        Http2Exception { Kind: Http2ErrorKind.TlsFailed } when bridge.Trust.Refusal is { } refusal => new(
            ExitCode.NotPaired,
            $"The certificate at {bridge.Address.Authority} {refusal}. If your bridge has a new address, or was reset or replaced, " +
            "find it with 'discover' and run 'pair' again. If not, something else may be answering in its place."),

        // The body is an HTML page, and the same one for both of these.
        ApiException { StatusCode: HttpStatusCode.Forbidden or HttpStatusCode.Unauthorized } =>
            new(ExitCode.NotPaired, "The bridge does not know this program's key. Run 'pair' again."),
        ApiException { StatusCode: HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable } =>
            new(ExitCode.Failed, "The bridge is too busy. Try again in a moment, and if that goes on, restart it."),

        ApiException<Reply<Link>> { Error.Errors: [_, ..] errors } =>
            new(ExitCode.Failed, $"The bridge refused: {string.Join("; ", errors.Select(reason => reason.Description))}"),
        HttpRequestException or TimeoutException => new(ExitCode.Failed, $"The bridge cannot be reached. {error.Message}"),
        ApiException => new(ExitCode.Failed, error.Message),
        _ => null,
    };

    /// <summary>A 207 is a success with doubts, such as a lamp that has no power.</summary>
    public static void WarnOfDoubts(this Terminal terminal, string subject, Reply<Link> reply)
    {
        foreach (var doubt in reply.Errors ?? [])
        {
            terminal.Warn($"{subject}: {doubt.Description}");
        }
    }

    /// <summary>For commands that run until they are stopped, and so only report a drop.</summary>
    public static StreamOptions Patiently(Action<string> report) => new()
    {
        MaxReconnectDelay = TimeSpan.FromSeconds(15),
        OnDropped = drop => report($"The connection to the bridge is lost. Trying again in {drop.Delay.TotalSeconds:0} s."),
        OnUndecodable = unknown => report($"An event was passed over: {unknown.Content[..Math.Min(unknown.Content.Length, 200)]}"),
    };
}
