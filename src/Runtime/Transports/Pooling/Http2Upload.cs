using System.Runtime.CompilerServices;
using System.Text;
using Plait.Buffers;
using Plait.Connections;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Runs an <see cref="Transports.Upload"/> on a stream, beside the caller who reads the response and in that caller's context.</summary>
internal sealed class Http2Upload : IResponseListener
{
    private readonly Exchange _exchange;
    private readonly Http2Options _options;

    /// <summary>Completes with the server's word on an Expect (RFC 9110 §10.1.1).</summary>
    private readonly TaskCompletionSource? _answered;

    public Http2Upload(Exchange exchange, Request request, Http2Options options)
    {
        _exchange = exchange;
        _options = options;
        _answered = ExpectsContinue(request) ? new(TaskCreationOptions.RunContinuationsAsynchronously) : null;
        Upload = new Upload(request.StreamedBody ?? new MemoryBody(request.Content.Memory.ToArray()));
        exchange.Listener = this;
    }

    public Upload Upload { get; }

    /// <summary>Whether the server answered an Expect with an error, so that the body is never sent.</summary>
    public bool IsDeclined { get; private set; }

    public static bool ExpectsContinue(Request request) =>
        request.Fields.TryGet("expect"u8, out var value) && Ascii.EqualsIgnoreCase(value, "100-continue"u8);

    public void Start() => _ = Task.Run(RunAsync);

    public void OnInformational(int status, FieldList fields)
    {
        if (status == 100)
        {
            _answered?.TrySetResult();
        }
    }

    public void OnHead(int status, FieldList fields)
    {
        IsDeclined = _answered is { Task.IsCompleted: false } && status >= 300 && Upload.TrySkip();
        _answered?.TrySetResult();
    }

    public void OnClosed(Fault? fault)
    {
        Upload.Stop();
        _answered?.TrySetResult();
    }

    private async Task RunAsync()
    {
        if (_answered is not null)
        {
            await _answered.Task.WaitAsync(_options.ExpectContinueTimeout, _options.TimeProvider).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        try
        {
            await Upload.SendAsync(new UploadStream(_exchange.Writer), isExclusive: true).ConfigureAwait(false);

            if (Upload.Body.Trailers?.Invoke() is { Count: > 0 } trailers)
            {
                _exchange.Writer.WriteTrailers(trailers);
            }
            else
            {
                await _exchange.Writer.WriteAsync(default, endStream: true, CancellationToken.None).ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    /// <summary>If the stream closed first, the error is only the echo of that, and is dropped.</summary>
    private void Fail(Exception error)
    {
        using (_exchange.Connection.Enter())
        {
            if (!IsDeclined)
            {
                _exchange.FailUpload(error);
            }
        }
    }

    private sealed class UploadStream(ExchangeWriter writer) : AsyncStream
    {
        public override bool CanWrite => true;

        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            try
            {
                await writer.WriteAsync(buffer, endStream: false, cancellationToken).ConfigureAwait(false);
            }
            catch (HttpRequestException error)
            {
                throw error.AsIOException();
            }
        }
    }
}
