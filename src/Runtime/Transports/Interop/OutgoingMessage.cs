using System.Net;
using System.Runtime.ExceptionServices;
using System.Text;
using Plait.Buffers;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A <see cref="Request"/> as an <see cref="HttpRequestMessage"/>.</summary>
internal sealed class OutgoingMessage
{
    private static readonly HttpRequestOptionsKey<OutgoingMessage> Key = new("Plait.Request");

    private readonly StreamedContent? _streamed;
    private readonly Func<HttpRequestException, Exception> _translate;

    /// <param name="request">The request.</param>
    /// <param name="version">The version of HTTP, unless the request needs another.</param>
    /// <param name="policy">What may take its place.</param>
    /// <param name="translate">Gives what to throw for a failure of the handler's, at any stage.</param>
    public OutgoingMessage(Request request, Version version, HttpVersionPolicy policy, Func<HttpRequestException, Exception> translate)
    {
        _translate = translate;

        // An upgrade and an extended CONNECT each exist in one version only.
        var demanded = request.Protocol is not null ? HttpVersion.Version20 : request.Version == VersionDemand.Http11 ? HttpVersion.Version11 : null;

        Message = new HttpRequestMessage(new HttpMethod(request.Method), request.ToUri())
        {
            Version = demanded ?? version,
            VersionPolicy = demanded is null ? policy : HttpVersionPolicy.RequestVersionExact,
            Content = CreateContent(request),
            Headers = { Protocol = request.Protocol },
        };

        _streamed = Message.Content as StreamedContent;
        NextHop = request.NextHop;
        TimeLimit = request.TimeLimit;
        Message.Options.Set(Key, this);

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

    /// <summary>Whom to dial, which the message's URI cannot always say.</summary>
    public Origin NextHop { get; }

    public ITimeLimit? TimeLimit { get; }

    /// <summary>The call's token, for a dial that the message causes.</summary>
    public CancellationToken Cancellation { get; init; }

    private Upload? Upload => _streamed?.Upload;

    /// <summary>Returns null for a message that Plait did not make.</summary>
    public static OutgoingMessage? Behind(HttpRequestMessage message) => message.Options.TryGetValue(Key, out var outgoing) ? outgoing : null;

    /// <summary>Takes the handler's answer to <see cref="Message"/>. It fails only once the body's source is released.</summary>
    public async ValueTask<MessageResponse> ReceiveAsync(Task<HttpResponseMessage> answer, CancellationToken cancellation)
    {
        try
        {
            return await MessageResponse.CreateAsync(await answer.ConfigureAwait(false), this, cancellation).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            ExceptionDispatchInfo.Throw(await BlameAsync(error, cancellation).ConfigureAwait(false));
            throw;
        }
    }

    /// <summary>Gives the true cause of a failure. A handler reports what the source threw as a fault of its own.</summary>
    public async ValueTask<Exception> BlameAsync(Exception error, CancellationToken cancellation)
    {
        await (Upload?.ReleaseAsync(cancellation) ?? Task.CompletedTask).ConfigureAwait(false);
        return Upload?.SourceFailure ?? (error is HttpRequestException failure ? _translate(failure) : error);
    }

    /// <summary>After a response has ended early: the upload goes on after a success, and is of no use after an error.</summary>
    public async ValueTask FinishUploadAsync(bool isSuccess, CancellationToken cancellation)
    {
        if (Upload is not { } upload)
        {
            return;
        }

        if (!isSuccess)
        {
            await upload.ReleaseAsync(cancellation).ConfigureAwait(false);
            return;
        }

        if (!upload.Body.IsDuplex)
        {
            await upload.Released.WaitAsync(cancellation).ConfigureAwait(false);
        }

        if (upload.SourceFailure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    private static HttpContent? CreateContent(Request request)
    {
        if (request.StreamedBody is { } body)
        {
            return body.Trailers is null ? new StreamedContent(body) : throw Invalid("it has trailers, which only Plait's own HTTP/2 can send");
        }

        // SocketsHttpHandler sends a request without content again when the connection drops unanswered. That is
        // harmless for a safe method, and how HTTP/1.1 copes with idle connections (RFC 9112 §9.3.1).
        var mayHaveNone = request.HasSafeMethod || request.IsConnect;

        // A copy, because a handler may hold on to the message after the request's buffers have been reused.
        return request.HasContent || !mayHaveNone ? new ByteArrayContent(request.Content.Span.ToArray()) : null;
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
