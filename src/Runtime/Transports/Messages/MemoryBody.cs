namespace Plait.Transports;

/// <summary>Bytes that are sent from where they are, without a copy into the request.</summary>
internal sealed class MemoryBody(ReadOnlyMemory<byte> bytes) : StreamedBody
{
    public override long? Length => bytes.Length;

    public override bool CanReplay => true;

    public override Task WriteToAsync(Stream destination, CancellationToken cancellation) =>
        destination.WriteAsync(bytes, cancellation).AsTask();
}
