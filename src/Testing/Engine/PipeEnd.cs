using System.IO.Pipelines;
using Plait.Buffers;

namespace Plait.Testing;

/// <summary>One end of a connection in memory. Closing it fails the other end's writes and ends its reads, as on a socket.</summary>
internal sealed class PipeEnd(Pipe input, Pipe output) : AsyncStream
{
    private readonly Stream _input = input.Reader.AsStream();

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public static (PipeEnd Client, PipeEnd Server) CreatePair()
    {
        var options = new PipeOptions(useSynchronizationContext: false);
        var up = new Pipe(options);
        var down = new Pipe(options);
        return (new PipeEnd(down, up), new PipeEnd(up, down));
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => _input.ReadAsync(buffer, cancellationToken);

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if ((await output.Writer.WriteAsync(buffer, cancellationToken).ConfigureAwait(false)).IsCompleted)
        {
            throw new IOException("The other end has closed the connection.");
        }
    }

    protected override void Dispose(bool disposing)
    {
        output.Writer.Complete();
        _input.Dispose();
        base.Dispose(disposing);
    }
}
