using System.Net;
using System.Text;
using Plait.Buffers;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Turns a <see cref="Request"/> into an <see cref="HttpRequestMessage"/>.</summary>
internal static class RequestMessages
{
    private static readonly HttpRequestOptionsKey<Origin> OriginKey = new("Plait.Origin");

    public static HttpRequestMessage Create(Request request, Version version, HttpVersionPolicy policy)
    {
        var message = new HttpRequestMessage(new HttpMethod(request.Method), request.ToUri())
        {
            Version = version,
            VersionPolicy = policy,
            Content = CreateContent(request),
        };

        message.Options.Set(OriginKey, request.Origin);

        if (request.Protocol is not null)
        {
            message.Headers.Protocol = request.Protocol;
            message.Version = HttpVersion.Version20;
            message.VersionPolicy = HttpVersionPolicy.RequestVersionExact;
        }

        if (request.IsTunnel)
        {
            message.Headers.TryAddWithoutValidation("Host", Encoding.ASCII.GetString(request.Target.Span));
        }

        foreach (var field in request.Fields)
        {
            Add(message, field);
        }

        return message;
    }

    /// <summary>The origin to dial, which a URI cannot always give back: it drops the zone of an IPv6 address.</summary>
    public static Origin OriginOf(HttpRequestMessage message) =>
        message.Options.TryGetValue(OriginKey, out var origin) ? origin : Origin.Of(message.RequestUri!);

    private static HttpContent? CreateContent(Request request)
    {
        if (request.StreamedBody is { } body)
        {
            return body.Trailers is null ? new BodyContent(body) : throw Invalid("it has trailers, which only Plait's own HTTP/2 can send");
        }

        // SocketsHttpHandler sends a request without content again when the connection drops unanswered. That is
        // harmless for a safe method, and how HTTP/1.1 copes with idle connections (RFC 9112 §9.3.1).
        var isSafe = request.Method is "GET" or "HEAD" or "OPTIONS" or "TRACE";

        // A copy, because a handler may hold on to the message after the request's buffers have been reused.
        return request.HasContent || !(isSafe || request.IsConnect) ? new ByteArrayContent(request.Content.Span.ToArray()) : null;
    }

    private static void Add(HttpRequestMessage message, Field field)
    {
        var name = PeerText.Printable(field.Name, maxLength: int.MaxValue);

        if (!FieldRules.IsToken(field.Name) || !FieldRules.IsValidValue(field.Value))
        {
            throw Invalid($"the field '{name}' has a character that is not allowed");
        }

        var value = Encoding.UTF8.GetString(field.Value);

        if (!message.Headers.TryAddWithoutValidation(name, value))
        {
            message.Content ??= new ByteArrayContent([]);
            message.Content.Headers.TryAddWithoutValidation(name, value);
        }
    }

    private static Http2Exception Invalid(string what) => Fault.UnsentRequest(what).ToException();

    private sealed class BodyContent(StreamedBody body) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            body.SendAsync(stream, CancellationToken.None);

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken) =>
            body.SendAsync(stream, cancellationToken);

        protected override bool TryComputeLength(out long length)
        {
            length = body.Length.GetValueOrDefault();
            return body.Length is not null;
        }
    }
}
