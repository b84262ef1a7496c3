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
            $"The certificate at {bridge.Address.Authority} {refusal}. A firmware update can change it. If your bridge had one, has a new address, or was reset or replaced, " +
            "find it with 'discover' and run 'pair' again. If not, something else may be answering in its place."),

        // The body is usually an HTML page, and the same one for both of these.
        ApiException { StatusCode: HttpStatusCode.Forbidden or HttpStatusCode.Unauthorized } =>
            new(ExitCode.NotPaired, $"The bridge does not know this program's key. Run 'pair' again.{Quote(error)}"),
        ApiException { StatusCode: HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable } =>
            new(ExitCode.Failed, $"The bridge is too busy. Try again in a moment, and if that goes on, restart it.{Quote(error)}"),

        ApiException { StatusCode: < HttpStatusCode.InternalServerError } when ReasonsIn(error) is { } reasons => new(ExitCode.Failed, $"The bridge refused: {reasons}"),
        HttpRequestException or TimeoutException => new(ExitCode.Failed, $"The bridge cannot be reached. {error.Message}"),
        ApiException => new(ExitCode.Failed, Describe(error)),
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

    public static string Describe(Exception error) => error.Message + Quote(error);

    private static string Quote(Exception error) => ReasonsIn(error) is { } reasons ? $" The bridge says: {reasons}" : "";

    private static string? ReasonsIn(Exception error) =>
        error is ApiException<Reply<Link>> { Error.Errors: [_, ..] errors } ? string.Join("; ", errors.Select(reason => reason.Description)) : null;
}
