using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A request body that is written to a stream as it is produced.</summary>
internal abstract class StreamedBody
{
    private readonly Lock _gate = new();
    private volatile Upload? _latest;

    public abstract long? Length { get; }

    /// <summary>Whether the body may wait on the response, so that the response must not wait on it.</summary>
    public virtual bool IsDuplex => false;

    /// <summary>Whether the body goes on being sent after a whole success response has been disposed.</summary>
    public virtual bool OutlivesResponse => false;

    /// <summary>Gives the trailer section, once the body has been written.</summary>
    public Func<FieldList>? Trailers { get; set; }

    /// <summary>The last upload that touched the source.</summary>
    public Upload? LatestUpload => _latest;

    /// <summary>Reliable once the last upload has been stopped.</summary>
    public bool CanBeSentAgain => _latest is null || CanReplay;

    /// <summary>Whether <see cref="WriteToAsync"/> gives the same bytes when it is called again.</summary>
    public abstract bool CanReplay { get; }

    /// <summary>False where only a second try would show it.</summary>
    public virtual bool IsKnownToReplay => CanReplay;

    /// <summary>Gives the source to an upload, once the task completes. Uploads share the source, and its position.</summary>
    public Task Claim(Upload upload)
    {
        lock (_gate)
        {
            if (!CanBeSentAgain)
            {
                throw Fault.InvalidRequest("its body can be read only once, and was asked for again").ToException();
            }

            var previous = _latest;
            _latest = upload;
            return previous?.Released ?? Task.CompletedTask;
        }
    }

    /// <summary>For an <see cref="Upload"/>, or a body that wraps this one.</summary>
    public abstract Task WriteToAsync(Stream destination, CancellationToken cancellation);
}
