using Plait.Transports;

namespace Plait.Calls;

/// <summary>A file that is opened for each attempt, and closed after it.</summary>
internal sealed class ReopenedBody(Func<Stream> open, long length) : StreamedBody
{
    public override long? Length => length;

    public override bool CanReplay => true;

    public override async Task WriteToAsync(Stream destination, CancellationToken cancellation)
    {
        using var source = open();
        await BinaryBodies.CopyAsync(source, destination, length, cancellation).ConfigureAwait(false);
    }
}
