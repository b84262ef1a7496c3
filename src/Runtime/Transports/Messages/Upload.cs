using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Plait.Buffers;

namespace Plait.Transports;

/// <summary>
/// One attempt at sending a streamed body, on any transport. However it goes, it ends with the source released: no
/// longer being read, and free for its owner to rewind, send again or dispose.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer and no links holds nothing to release.")]
internal sealed class Upload(StreamedBody body)
{
    /// <summary>How long a source that ignores its token is waited for, when nobody could use it again or the caller has left.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();

    /// <summary>The source is a user's code, and may keep its token. So it gets one that means nothing to any other call.</summary>
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile State _state;
    private Task? _grace;

    private enum State
    {
        Waiting,
        Sending,
        Stopping,
        Released,
    }

    private enum Input
    {
        Send,
        Skip,
        Stop,
        SourceReturned,
    }

    public StreamedBody Body => body;

    /// <summary>Completes when the source is released. It never fails.</summary>
    public Task Released => _released.Task;

    /// <summary>What the source threw of its own accord, and not as the echo of a stop or of a failed write.</summary>
    public Exception? SourceFailure { get; private set; }

    /// <param name="destination">Where the body goes.</param>
    /// <param name="isExclusive">Whether that never carries another request, and so may itself tell a late write what is wrong.</param>
    /// <exception cref="OperationCanceledException">The upload was stopped before it began.</exception>
    public async Task SendAsync(Stream destination, bool isExclusive)
    {
        try
        {
            await Begin().ConfigureAwait(false);
            _stop.Token.ThrowIfCancellationRequested();
            await body.WriteToAsync(new Destination(this, destination, isExclusive), _stop.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (_state == State.Sending)
        {
            SourceFailure = error;
            throw;
        }
        finally
        {
            Apply(Input.SourceReturned);
        }
    }

    /// <summary>Releases a source that has not been touched. Returns false if it is too late for that.</summary>
    public bool TrySkip() => Apply(Input.Skip);

    /// <summary>It runs no user's code, and so is safe under a lock.</summary>
    public void Stop() => Apply(Input.Stop);

    /// <summary>Stops, and waits until the source is released, as far as that is worth it. It never throws.</summary>
    public async Task ReleaseAsync(CancellationToken cancellation)
    {
        Stop();

        // gRPC's content takes no token, and returns only after its caller has seen the call fail.
        if (body.OutlivesResponse)
        {
            return;
        }

        if (body.IsKnownToReplay)
        {
            await Released.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _grace ??= Released.WaitAsync(Grace, CancellationToken.None);
        await _grace.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static State? Next(State state, Input input) => (state, input) switch
    {
        (State.Waiting, Input.Send) => State.Sending,
        (State.Waiting, Input.Skip or Input.Stop) => State.Released,
        (State.Sending, Input.Stop) => State.Stopping,
        (State.Sending or State.Stopping, Input.SourceReturned) => State.Released,
        _ => null,
    };

    /// <summary>Gives the release of the attempt before. One step, so that after a stop the body knows if it was touched.</summary>
    private Task Begin()
    {
        lock (_gate)
        {
            return Apply(Input.Send) ? body.Claim(this) : throw new OperationCanceledException("The upload was stopped.");
        }
    }

    private bool Apply(Input input)
    {
        lock (_gate)
        {
            if (Next(_state, input) is not { } next)
            {
                return false;
            }

            _state = next;

            if (next == State.Stopping)
            {
                _ = _stop.CancelAsync();
            }
            else if (next == State.Released)
            {
                _released.SetResult();
            }

            return true;
        }
    }

    /// <summary>Tells the connection's failures from the source's, and keeps a stopped source away from the next request.</summary>
    private sealed class Destination(Upload upload, Stream stream, bool isExclusive) : AsyncStream
    {
        public override bool CanWrite => true;

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            PassOnAsync(buffer, cancellationToken);

        public override Task FlushAsync(CancellationToken cancellationToken) => PassOnAsync(bytes: null, cancellationToken).AsTask();

        /// <summary>Writes, or with no bytes, flushes.</summary>
        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
        private async ValueTask PassOnAsync(ReadOnlyMemory<byte>? bytes, CancellationToken cancellation)
        {
            ObjectDisposedException.ThrowIf(upload._state != State.Sending && !isExclusive, this);

            try
            {
                if (bytes is { } data)
                {
                    await stream.WriteAsync(data, cancellation).ConfigureAwait(false);
                }
                else
                {
                    await stream.FlushAsync(cancellation).ConfigureAwait(false);
                }
            }
            catch
            {
                upload.Stop();
                throw;
            }
        }
    }
}
