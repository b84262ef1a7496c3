namespace Plait.Buffers;

/// <summary>A duplex stream whose writing side can be ended while it is still read.</summary>
internal interface IHalfClosable
{
    ValueTask CompleteWritesAsync(CancellationToken cancellation);
}
