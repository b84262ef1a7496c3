using System.Net;
using System.Runtime.CompilerServices;
using Plait.Buffers;
using Plait.Connections;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>One attempt at a request over HTTP/2, and then its response.</summary>
internal sealed class Http2Response : Response
{
    private static readonly Fault Unwanted = new(Http2ErrorKind.Aborted, "The server has answered with an error.", Http2ErrorCode.Cancel);

    private Http2Upload? _upload;
    private bool _isTunnel;

    public Exchange Exchange { get; } = new();

    public override int Status => Exchange.Status;

    public override Version Version => HttpVersion.Version20;

    public override FieldList Fields => Exchange.Fields;

    public override FieldList? Trailers => Exchange.Trailers;

    public bool WasSent => Exchange.Id != 0;

    private bool IsDuplex => _upload is { Upload.Body.IsDuplex: true };

    /// <summary>Readies the exchange, or throws if the request is invalid.</summary>
    public void Prepare(Request request, Http2Options options)
    {
        var head = request.IsTunnel
            ? new RequestHead { Method = request.Method, Authority = request.Target.Span }
            : new RequestHead
            {
                Method = request.Method,
                Scheme = request.Origin.Scheme,
                Authority = request.Origin.Authority,
                Path = request.Target.Span,
                Protocol = request.Protocol,
            };

        _isTunnel = request.IsConnect;
        head.Compose(Fields, request.Fields, options.NeverIndexedFields);
        RemoveConnectionSpecificFields(request.Fields);

        if ((request.HasBody ? request.BodyLength : ImpliedLength(request)) is { } length && !Fields.Contains("content-length"u8))
        {
            Fields.Add("content-length"u8, length);
        }

        var sendsContent = request.StreamedBody is not null || !request.Content.IsEmpty;
        Exchange.IsSafe = request.HasSafeMethod && !sendsContent;
        Exchange.Validate(hasBody: sendsContent || request.IsConnect);

        if (request.StreamedBody is not null || (sendsContent && Http2Upload.ExpectsContinue(request)))
        {
            _upload = new Http2Upload(Exchange, request, options);
        }
        else if (sendsContent)
        {
            Exchange.Writer.Preload(request.Content.Memory);
        }
    }

    /// <summary>Starts the upload, if there is one, and waits for the response's header section.</summary>
    public ValueTask BeginAsync(Request request, CancellationToken cancellation)
    {
        _upload?.Start();
        return request.HasBody ? BeginWithBodyAsync(cancellation) : Exchange.Reader.WaitForHeadAsync(cancellation);
    }

    /// <summary>Tells this attempt's failure from one that the source of its body threw, which is about another request.</summary>
    public bool IsOwnFailure(Http2Exception error) => error != Exchange.UploadFailure;

    public override ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        var read = Exchange.Reader.ReadAsync(destination, cancellation);
        return Exchange.Writer.HasEnded || destination.IsEmpty ? read : ThenFinishUploadAsync(read, cancellation);
    }

    public override ValueTask<ReadOnlyMemory<byte>> CollectAsync(int limit, CancellationToken cancellation)
    {
        var collect = Exchange.Reader.CollectAsync(limit, cancellation);
        return Exchange.Writer.HasEnded ? collect : ThenFinishUploadAsync(collect, cancellation);
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> data, CancellationToken cancellation) =>
        Exchange.Writer.WriteAsync(data, endStream: false, cancellation);

    public override ValueTask CompleteWritesAsync(CancellationToken cancellation) =>
        Exchange.Writer.HasEnded ? ValueTask.CompletedTask : Exchange.Writer.WriteAsync(default, endStream: true, cancellation);

    public override void Dispose()
    {
        if (_isTunnel && IsSuccess)
        {
            Exchange.CloseTunnel();
        }
        else
        {
            Exchange.Abandon(letsUploadFinish: IsSuccess && _upload is { Upload.Body.OutlivesResponse: true });
        }
    }

    public override void Recycle()
    {
        Dispose();

        // An upload may still be winding down, with the exchange in hand.
        if (_upload is null && !_isTunnel)
        {
            RedirectedRequest = null;
            Credentials = null;
            Exchange.Clear();
            Recycler<Http2Response>.Return(this);
        }
    }

    /// <summary>A method that anticipates content says so when it has none (RFC 9110 §8.6).</summary>
    private static long? ImpliedLength(Request request) => request.Method is "POST" or "PUT" or "PATCH" ? 0 : null;

    /// <summary>The same request may go out over HTTP/1.1, where these mean something (RFC 9113 §8.2.2).</summary>
    private void RemoveConnectionSpecificFields(FieldList original)
    {
        foreach (var field in original)
        {
            if (FieldRules.IsConnectionSpecific(field.Name, field.Value))
            {
                Fields.Remove(field.Name);
            }
        }
    }

    /// <summary>
    /// A caller who has the response may dispose it, or send the body's source again. So the response is held back
    /// while the body is still being sent, for as long as that cannot stall the server.
    /// </summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask BeginWithBodyAsync(CancellationToken cancellation)
    {
        try
        {
            await Exchange.Reader.WaitForHeadAsync(cancellation).ConfigureAwait(false);

            if (!Exchange.Writer.HasEnded && !IsDuplex && _upload is not { IsDeclined: true })
            {
                await Exchange.Reader.WaitWhileSendingAsync(cancellation).ConfigureAwait(false);
            }

            await FinishUploadAsync(cancellation).ConfigureAwait(false);
        }
        catch
        {
            Dispose();
            await ReleaseSourceAsync(cancellation).ConfigureAwait(false);
            throw;
        }
    }

    private async ValueTask<T> ThenFinishUploadAsync<T>(ValueTask<T> read, CancellationToken cancellation)
    {
        try
        {
            var result = await read.ConfigureAwait(false);

            // A read that took bytes must return them, so only the end of the body waits.
            if (result is not int count || count == 0)
            {
                await FinishUploadAsync(cancellation).ConfigureAwait(false);
            }

            return result;
        }
        catch when (Exchange.Fault is not null)
        {
            // A cancelled read, unlike this, leaves the stream and its upload as they are.
            await ReleaseSourceAsync(cancellation).ConfigureAwait(false);
            throw;
        }
    }

    private Task ReleaseSourceAsync(CancellationToken cancellation) => _upload?.Upload.ReleaseAsync(cancellation) ?? Task.CompletedTask;

    /// <summary>
    /// A server may send its whole response and go on reading (RFC 9113 §8.1). After a success, the call lasts until the
    /// body is sent or the server declines the rest. After an error, the rest is of no use.
    /// </summary>
    private async ValueTask FinishUploadAsync(CancellationToken cancellation)
    {
        if (!Exchange.Reader.HasEnded || Exchange.Writer.HasEnded || (_upload is null && !Exchange.Writer.IsPreloaded))
        {
            return;
        }

        if (!IsSuccess)
        {
            Exchange.Abort(Unwanted);
            await ReleaseSourceAsync(cancellation).ConfigureAwait(false);
        }
        else if (IsDuplex)
        {
            Exchange.ThrowIfUploadFailed();
        }
        else
        {
            await Exchange.Reader.WaitUntilClosedAsync(cancellation).ConfigureAwait(false);
            await ReleaseSourceAsync(cancellation).ConfigureAwait(false);
            Exchange.Writer.ThrowIfCutShort();
        }
    }
}
