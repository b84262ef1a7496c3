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

    /// <summary>The gzip coding.</summary>
    public static ContentDecoder Gzip { get; } = new("gzip", StrictDecoders.Gzip);

    /// <summary>The deflate coding, with or without the zlib wrapper that it should have.</summary>
    public static ContentDecoder Deflate { get; } = new("deflate", StrictDecoders.Deflate);

    /// <summary>The Brotli coding.</summary>
    public static ContentDecoder Brotli { get; } = new("br", StrictDecoders.Brotli);

    /// <summary>Gzip, deflate and Brotli.</summary>
    public static IReadOnlyList<ContentDecoder> Defaults { get; } = [Gzip, Deflate, Brotli];

    /// <summary>The name of the coding.</summary>
    public string Coding { get; }

    internal Func<Stream, Stream> Decode { get; }
}
