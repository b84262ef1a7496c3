using System.Net;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Text;
using Plait.Buffers;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Where a message went after the handlers that may have changed its address, and where redirects led it.</summary>
internal sealed record ActualEndpoint(Uri Asked, Uri Answered);

/// <summary>A <see cref="Request"/> as an <see cref="HttpRequestMessage"/>.</summary>
internal sealed class OutgoingMessage : HttpRequestMessage
{
    private readonly StreamedContent? _streamed;
    private readonly Func<HttpRequestException, Exception> _translate;

    /// <param name="request">The request.</param>
    /// <param name="version">The version of HTTP, unless the request needs another.</param>
    /// <param name="policy">What may take its place.</param>
    /// <param name="translate">Gives what to throw for a failure of the handler's, at any stage.</param>
    public OutgoingMessage(Request request, Version version, HttpVersionPolicy policy, Func<HttpRequestException, Exception> translate)
        : base(MethodOf(request.Method), request.ToUri())
    {
        _translate = translate;

        // An upgrade and an extended CONNECT each exist in one version only.
        var demanded = request.Protocol is not null ? HttpVersion.Version20 : request.Version == VersionDemand.Http11 ? HttpVersion.Version11 : null;

        Version = demanded ?? version;
        VersionPolicy = demanded is null ? policy : HttpVersionPolicy.RequestVersionExact;
        Content = CreateContent(request);
        _streamed = Content as StreamedContent;
        NextHop = request.NextHop;
        TimeLimit = request.TimeLimit;

        if (request.Protocol is not null)
        {
            Headers.Protocol = request.Protocol;
        }

        if (request.IsTunnel)
        {
            Add(new Field("Host"u8, request.Target.Span));
        }

        foreach (var field in request.Fields)
        {
            Add(field);
        }
    }

    /// <summary>Whom to dial, which the message's URI cannot always say.</summary>
    public Origin NextHop { get; }

    public ITimeLimit? TimeLimit { get; }

    /// <summary>Null unless the last handler is an <see cref="Http2Handler"/>.</summary>
    public ActualEndpoint? Endpoint { get; set; }

    /// <summary>The call's token, for a dial that the message causes.</summary>
    public CancellationToken Cancellation { get; init; }

    private Upload? Upload => _streamed?.Upload;

    /// <summary>Takes the handler's answer to this message. It fails only once the body's source is released.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Response> ReceiveAsync(Task<HttpResponseMessage> answer, CancellationToken cancellation)
    {
        HttpResponseMessage? message = null;

        try
        {
            message = await answer.ConfigureAwait(false);
            return new MessageResponse(message, await message.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false), this);
        }
        catch (Exception error)
        {
            message?.Dispose();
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

    /// <summary>The shared instances spare a handler its search for them. It would also change a method's case.</summary>
    private static HttpMethod MethodOf(string name) => HttpMethod.Parse(name) is var known && known.Method == name ? known : new HttpMethod(name);

    private void Add(Field field)
    {
        if (!FieldRules.IsToken(field.Name) || !FieldRules.IsValidValue(field.Value))
        {
            throw Invalid($"the field '{PeerText.Printable(field.Name, maxLength: int.MaxValue)}' has a character that is not allowed");
        }

        var name = Encoding.ASCII.GetString(field.Name);
        var value = Encoding.UTF8.GetString(field.Value);

        if (!Headers.TryAddWithoutValidation(name, value) && Method != HttpMethod.Connect)
        {
            Content ??= new ByteArrayContent([]);
            Content.Headers.TryAddWithoutValidation(name, value);
        }
    }
}
