using Plait.Buffers;

namespace Plait.Testing;

/// <summary>Reads the request's body and writes the response's. It owns neither, as a response ends with its handler.</summary>
internal sealed class ExchangeStream(ServerStream stream) : AsyncStream, IHalfClosable
{
    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => stream.ReadAsync(buffer, cancellationToken);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) => stream.WriteAsync(buffer, cancellationToken);

    public ValueTask CompleteWritesAsync(CancellationToken cancellation)
    {
        stream.End([]);
        return ValueTask.CompletedTask;
    }
}
