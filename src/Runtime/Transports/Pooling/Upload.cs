using System.Diagnostics.CodeAnalysis;
using System.Text;
using Plait.Buffers;
using Plait.Connections;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Writes a request's body to its stream, beside the caller who reads the response and in that caller's context.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer and no links holds nothing to release.")]
internal sealed class Upload : IResponseListener
{
    private readonly Exchange _exchange;
    private readonly Http2Options _options;
    private readonly StreamedBody _body;
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource<bool>? _permission;
    private Task _running = Task.CompletedTask;

    public Upload(Exchange exchange, Request request, Http2Options options)
    {
        _exchange = exchange;
        _options = options;
        _body = request.StreamedBody ?? new MemoryBody(request.Content.Memory.ToArray());
        _permission = ExpectsContinue(request) ? new(TaskCreationOptions.RunContinuationsAsynchronously) : null;
        exchange.Listener = this;
    }

    /// <summary>What the body's source threw, if anything.</summary>
    public Exception? SourceFailure { get; private set; }

    public bool IsDuplex => _body.IsDuplex;

    public bool OutlivesResponse => _body.OutlivesResponse;

    /// <summary>Whether the server answered an Expect with an error, so that the body is never sent.</summary>
    public bool IsDeclined => _permission?.Task is { IsCompletedSuccessfully: true, Result: false };

    public static bool ExpectsContinue(Request request) =>
        request.Fields.TryGet("expect"u8, out var value) && Ascii.EqualsIgnoreCase(value, "100-continue"u8);

    public void Start() => _running = Task.Run(RunAsync);

    /// <summary>After a reset: waits until a source that could be sent again is no longer being read.</summary>
    public Task WaitForSourceAsync(CancellationToken cancellation) => _body.CanReplay ? _running.WaitAsync(cancellation) : Task.CompletedTask;

    public void OnInformational(int status, FieldList fields)
    {
        if (status == 100)
        {
            _permission?.TrySetResult(true);
        }
    }

    // RFC 9110 §10.1.1
    public void OnHead(int status, FieldList fields) => _permission?.TrySetResult(status < 300);

    public void OnClosed(Fault? fault)
    {
        // The token's callbacks are the user's code, and so must run elsewhere than under the lock.
        _ = _stop.CancelAsync();
        _permission?.TrySetResult(false);
    }

    private async Task RunAsync()
    {
        try
        {
            if (!await IsPermittedAsync().ConfigureAwait(false))
            {
                return;
            }

            await _body.SendAsync(new UploadStream(_exchange.Writer), _stop.Token).ConfigureAwait(false);

            if (_body.Trailers?.Invoke() is { Count: > 0 } trailers)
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
            // If the stream closed first, this is only the echo of that, and is dropped.
            SourceFailure = error;
            _exchange.FailUpload(error);
        }
    }

    private async ValueTask<bool> IsPermittedAsync()
    {
        try
        {
            return _permission is null
                || await _permission.Task.WaitAsync(_options.ExpectContinueTimeout, _options.TimeProvider).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            return true;
        }
    }

    private sealed class UploadStream(ExchangeWriter writer) : AsyncStream
    {
        public override bool CanWrite => true;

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
