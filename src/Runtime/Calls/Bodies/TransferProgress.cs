namespace Plait;

/// <summary>How far a body has come. It starts again at zero if the request is sent again.</summary>
/// <param name="Bytes">The bytes handed to the connection, or read after decompression.</param>
/// <param name="Total">The length of the whole body, if that is known.</param>
public readonly record struct TransferProgress(long Bytes, long? Total);
