using System.Net;
using System.Text;
using Plait.Buffers;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A <see cref="Request"/> as an <see cref="HttpRequestMessage"/>.</summary>
internal sealed class OutgoingMessage
{
    private static readonly HttpRequestOptionsKey<Origin> NextHopKey = new("Plait.NextHop");

    public OutgoingMessage(Request request, Version version, HttpVersionPolicy policy)
    {
        // An upgrade and an extended CONNECT each exist in one version only.
        var demanded = request.Protocol is not null ? HttpVersion.Version20 : request.Version == VersionDemand.Http11 ? HttpVersion.Version11 : null;

        Message = new HttpRequestMessage(new HttpMethod(request.Method), request.ToUri())
        {
            Version = demanded ?? version,
            VersionPolicy = demanded is null ? policy : HttpVersionPolicy.RequestVersionExact,
            Content = CreateContent(request),
            Headers = { Protocol = request.Protocol },
        };

        Message.Options.Set(NextHopKey, request.NextHop);

        if (request.IsTunnel)
        {
            Add(new Field("Host"u8, request.Target.Span));
        }

        foreach (var field in request.Fields)
        {
            Add(field);
        }
    }

    public HttpRequestMessage Message { get; }

    /// <summary>What the body's source threw, which a handler reports as a fault of its own.</summary>
    public Exception? SourceFailure => (Message.Content as StreamedContent)?.SourceFailure;

    /// <summary>Whom to dial for a message, which its URI cannot always say.</summary>
    public static Origin NextHopOf(HttpRequestMessage message) =>
        message.Options.TryGetValue(NextHopKey, out var hop) ? hop : Origin.Of(message.RequestUri!);

    /// <summary>Gives the true cause of a failure to read the response.</summary>
    public Exception Blame(HttpRequestException error) => SourceFailure ?? error;

    private static HttpContent? CreateContent(Request request)
    {
        if (request.StreamedBody is { } body)
        {
            return body.Trailers is null ? new StreamedContent(body) : throw Invalid("it has trailers, which only Plait's own HTTP/2 can send");
        }

        // SocketsHttpHandler sends a request without content again when the connection drops unanswered. That is
        // harmless for a safe method, and how HTTP/1.1 copes with idle connections (RFC 9112 §9.3.1).
        var isSafe = request.Method is "GET" or "HEAD" or "OPTIONS" or "TRACE";

        // A copy, because a handler may hold on to the message after the request's buffers have been reused.
        return request.HasContent || !(isSafe || request.IsConnect) ? new ByteArrayContent(request.Content.Span.ToArray()) : null;
    }

    private static Http2Exception Invalid(string what) => Fault.UnsentRequest(what).ToException();

    private void Add(Field field)
    {
        var name = PeerText.Printable(field.Name, maxLength: int.MaxValue);

        if (!FieldRules.IsToken(field.Name) || !FieldRules.IsValidValue(field.Value))
        {
            throw Invalid($"the field '{name}' has a character that is not allowed");
        }

        var value = Encoding.UTF8.GetString(field.Value);

        if (!Message.Headers.TryAddWithoutValidation(name, value) && Message.Method != HttpMethod.Connect)
        {
            Message.Content ??= new ByteArrayContent([]);
            Message.Content.Headers.TryAddWithoutValidation(name, value);
        }
    }
}
