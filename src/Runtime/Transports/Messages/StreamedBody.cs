using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A request body that is written to a stream as it is produced.</summary>
internal abstract class StreamedBody
{
    private readonly Lock _gate = new();
    private Task? _lastAttempt;

    public abstract long? Length { get; }

    /// <summary>Whether the body may wait on the response, so that the response must not wait on it.</summary>
    public virtual bool IsDuplex => false;

    /// <summary>Whether the body goes on being sent after a whole success response has been disposed.</summary>
    public virtual bool OutlivesResponse => false;

    /// <summary>Gives the trailer section, once the body has been written.</summary>
    public Func<FieldList>? Trailers { get; set; }

    /// <summary>Reliable once the token of the last attempt has been cancelled.</summary>
    public bool CanBeSentAgain
    {
        get
        {
            lock (_gate)
            {
                return _lastAttempt is null || CanReplay;
            }
        }
    }

    /// <summary>Whether <see cref="WriteToAsync"/> gives the same bytes when it is called again.</summary>
    public abstract bool CanReplay { get; }

    public async Task SendAsync(Stream destination, CancellationToken cancellation)
    {
        var attempt = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task? previous;

        lock (_gate)
        {
            cancellation.ThrowIfCancellationRequested();
            previous = _lastAttempt;

            if (previous is not null && !CanReplay)
            {
                throw Fault.InvalidRequest("its body can be read only once, and was asked for again").ToException();
            }

            _lastAttempt = attempt.Task;
        }

        try
        {
            // Attempts share their source, and its position. The previous one has been cancelled.
            await (previous ?? Task.CompletedTask).ConfigureAwait(false);
            await WriteToAsync(destination, cancellation).ConfigureAwait(false);
        }
        finally
        {
            attempt.SetResult();
        }
    }

    /// <summary>For a body that wraps this one. Transports call <see cref="SendAsync"/>.</summary>
    public abstract Task WriteToAsync(Stream destination, CancellationToken cancellation);
}
