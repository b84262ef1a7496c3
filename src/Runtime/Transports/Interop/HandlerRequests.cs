using System.Net.Http.Headers;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>Turns the <see cref="HttpRequestMessage"/> given to <see cref="Http2Handler"/> into a <see cref="Request"/>.</summary>
internal static class HandlerRequests
{
    public static Request Read(HttpRequestMessage message)
    {
        if (message.RequestUri is not { IsAbsoluteUri: true } uri)
        {
            throw new InvalidOperationException("The request needs an absolute URI.");
        }

        if (!Origin.IsHttp(uri))
        {
            throw new NotSupportedException($"The '{uri.Scheme}' scheme is not supported.");
        }

        var request = new Request
        {
            // Like SocketsHttpHandler, this puts the well-known methods in upper case.
            Method = HttpMethod.Parse(message.Method.Method).Method,
            Protocol = message.Headers.Protocol,
            Version = ReadVersion(message, uri),
            TimeLimit = (message as OutgoingMessage)?.TimeLimit,
        };

        request.SetUri(uri);
        Copy(message.Headers, request);

        if (request.IsTunnel)
        {
            request.Target.Clear();
            request.Target.WriteUtf8(request.Fields.GetString("host"u8));
            request.Fields.Remove("host"u8);
        }

        if (message.Content is { } content)
        {
            request.StreamedBody = new HttpContentBody(content, isChunked: message.Headers.TransferEncodingChunked == true);
            Copy(content.Headers, request);
            request.Fields.Remove("content-length"u8);
        }

        return request;
    }

    /// <summary>A message's default, "1.1 or lower", is taken as no wish: this handler was chosen to get HTTP/2.</summary>
    private static VersionDemand ReadVersion(HttpRequestMessage message, Uri uri)
    {
        if (message.Version.Major < 2)
        {
            var needsHttp11 = message.VersionPolicy == HttpVersionPolicy.RequestVersionExact || message.Headers.NonValidated.Contains("Upgrade");
            return needsHttp11 ? VersionDemand.Http11 : VersionDemand.None;
        }

        if (message.VersionPolicy == HttpVersionPolicy.RequestVersionOrLower)
        {
            return VersionDemand.None;
        }

        return message.Version.Major == 2
            ? VersionDemand.Http2
            : throw new HttpRequestException(HttpRequestError.VersionNegotiationError, $"HTTP/{message.Version} to {uri.Host} is not supported.");
    }

    private static void Copy(HttpHeaders headers, Request request)
    {
        foreach (var (name, values) in headers.NonValidated)
        {
            request.Fields.Add(name, values.ToString().AsSpan().Trim(" \t"));
        }
    }
}
