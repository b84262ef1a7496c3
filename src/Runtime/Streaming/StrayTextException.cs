namespace Plait.Streaming;

/// <summary>An event stream has text that is no event, and shows that the answer failed.</summary>
internal sealed class StrayTextException(ReadOnlySpan<byte> text, bool isErrorReport) : Exception
{
    public byte[] Text { get; } = text.ToArray();

    /// <summary>Whether the server itself calls it an error.</summary>
    public bool IsErrorReport => isErrorReport;
}
