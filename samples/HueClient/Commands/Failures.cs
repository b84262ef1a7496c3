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
            new(ExitCode.NotPaired, $"The bridge does not know this program's key. Run 'pair' again.{Quote(ReasonsIn(error))}"),
        ApiException { StatusCode: HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable } =>
            new(ExitCode.Failed, $"The bridge is too busy. Try again in a moment, and if that goes on, restart it.{Quote(ReasonsIn(error))}"),

        ApiException { StatusCode: < HttpStatusCode.InternalServerError } when ReasonsIn(error) is [_, ..] reasons =>
            new(ExitCode.Failed, $"The bridge refused: {string.Join("; ", reasons)}"),
        HttpRequestException or TimeoutException => new(ExitCode.Failed, $"The bridge cannot be reached. {error.Message}"),
        ApiException => new(ExitCode.Failed, Describe(error)),
        _ => null,
    };

    /// <summary>A 207 is a success with doubts, such as a lamp that has no power.</summary>
    public static void WarnOfDoubts(this Terminal terminal, string subject, Reply<Link> reply)
    {
        foreach (var doubt in reply.Reasons)
        {
            terminal.Warn($"{subject}: {doubt}");
        }
    }

    public static string Describe(Exception error) => error.Message + Quote(ReasonsIn(error));

    public static string Quote(List<string> reasons) => reasons.Count > 0 ? $" The bridge says: {string.Join("; ", reasons)}" : "";

    /// <summary>Pairing belongs to the older API, whose errors have another shape.</summary>
    private static List<string> ReasonsIn(Exception error) => error switch
    {
        ApiException<Reply<Link>> { Error: { } reply } => reply.Reasons,
        ApiException other when other.TryGetContentAs<PairingAnswer?[]>(out var answers) => [.. answers.Select(answer => answer?.Error?.Description).OfType<string>()],
        _ => [],
    };
}
