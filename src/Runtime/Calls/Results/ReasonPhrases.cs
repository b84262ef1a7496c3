using System.Net;

namespace Plait.Calls;

/// <summary>HTTP/2 has no reason phrases (RFC 9113 §8.3.2), so like HttpClient we give the usual one.</summary>
internal static class ReasonPhrases
{
    public static string? Of(HttpStatusCode status)
    {
        using var message = new HttpResponseMessage(status);
        return message.ReasonPhrase;
    }
}
