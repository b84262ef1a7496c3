using System.Text;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>What a request's field is for, which decides where it may follow a redirect or a link (RFC 9110 §15.4).</summary>
internal enum FieldMeaning
{
    /// <summary>It may be anything, an API key too.</summary>
    Unknown,

    /// <summary>A credential, or the name of the server.</summary>
    BoundToOrigin,

    /// <summary>A condition, a range or a preference. Without it, the request would ask for something else.</summary>
    Intent,

    /// <summary>It describes the content, and goes wherever that does.</summary>
    Content,
}

internal static class FieldMeanings
{
    public static FieldMeaning Of(Field field) => Encoding.ASCII.GetString(field.Name).ToLowerInvariant() switch
    {
        "authorization" or "proxy-authorization" or "cookie" or "host" => FieldMeaning.BoundToOrigin,

        // Conditions and ranges: RFC 9110 §13.1 and §14.2, and WebDAV's (RFC 4918 §10).
        "if-match" or "if-none-match" or "if-modified-since" or "if-unmodified-since" or "if-range" or "range" => FieldMeaning.Intent,
        "if" or "depth" or "overwrite" or "destination" or "idempotency-key" or "last-event-id" => FieldMeaning.Intent,

        // Negotiation and caching: RFC 9110 §12.5, RFC 9111 §5, RFC 7240, RFC 9218 and RFC 9530.
        "accept" or "accept-charset" or "accept-encoding" or "accept-language" or "te" or "user-agent" => FieldMeaning.Intent,
        "cache-control" or "pragma" or "prefer" or "priority" or "want-content-digest" or "want-repr-digest" => FieldMeaning.Intent,

        // A WebSocket's handshake, but for its subprotocols, where some APIs put a token.
        "connection" or "upgrade" or "sec-websocket-key" or "sec-websocket-version" or "sec-websocket-extensions" => FieldMeaning.Intent,

        "content-type" or "content-length" or "content-encoding" or "content-language" or "content-location" => FieldMeaning.Content,
        "content-range" or "content-disposition" or "content-md5" or "content-digest" or "repr-digest" or "digest" => FieldMeaning.Content,
        "transfer-encoding" or "trailer" or "expect" or "last-modified" or "expires" => FieldMeaning.Content,

        // It says what a POST's content is for.
        "x-http-method-override" => FieldMeaning.Content,

        _ => FieldMeaning.Unknown,
    };
}
