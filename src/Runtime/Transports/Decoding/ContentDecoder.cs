using System.Text;
using Plait.Protocol;
using Plait.Transports;

namespace Plait;

/// <summary>Undoes one content coding (RFC 9110 §8.4.1) while a body streams in.</summary>
public sealed class ContentDecoder
{
    /// <summary>Creates a decoder.</summary>
    /// <param name="coding">The name in Accept-Encoding and Content-Encoding, such as <c>zstd</c>.</param>
    /// <param name="decode">
    /// Wraps the coded body in a stream of decoded bytes. That stream must throw if its input ends too early.
    /// </param>
    public ContentDecoder(string coding, Func<Stream, Stream> decode)
    {
        ArgumentNullException.ThrowIfNull(coding);
        ArgumentNullException.ThrowIfNull(decode);

        if (!FieldRules.IsToken(Encoding.UTF8.GetBytes(coding)))
        {
            throw new ArgumentException("The name of a content coding must be a token.", nameof(coding));
        }

        Coding = coding;
        Decode = decode;
    }

    // Each is made on first use, so that trimming drops those that a program does not name.

    /// <summary>The gzip coding.</summary>
    public static ContentDecoder Gzip => LazyInitializer.EnsureInitialized(ref field, () => new("gzip", StrictDecoders.Gzip));

    /// <summary>The deflate coding, with or without the zlib wrapper that it should have.</summary>
    public static ContentDecoder Deflate => LazyInitializer.EnsureInitialized(ref field, () => new("deflate", StrictDecoders.Deflate));

    /// <summary>The Brotli coding.</summary>
    public static ContentDecoder Brotli => LazyInitializer.EnsureInitialized(ref field, () => new("br", StrictDecoders.Brotli));

    /// <summary>Gzip, deflate and Brotli, or none in a project that sets <c>PlaitDecompressionSupport</c> to false.</summary>
    public static IReadOnlyList<ContentDecoder> Defaults => field ??= Features.HasDecompression ? [Gzip, Deflate, Brotli] : [];

    /// <summary>The name of the coding.</summary>
    public string Coding { get; }

    internal Func<Stream, Stream> Decode { get; }
}
