namespace Plait.Streaming;

/// <summary>Where some bytes lie in a parser's input.</summary>
internal readonly record struct Extent(int Start, int Length)
{
    public ReadOnlySpan<byte> In(ReadOnlySpan<byte> input) => input.Slice(Start, Length);

    public Extent Last(int length) => new(Start + Length - length, length);
}
