using System.Text;
using Plait.CompilerServices;
using Plait.Protocol;
using Plait.Transports;

namespace Plait;

/// <summary>Content with a file name and a media type, for a multipart body.</summary>
public sealed class FilePart
{
    /// <summary>A part that is read from a stream, from where that stands. The stream is left open.</summary>
    /// <param name="content">The content.</param>
    /// <param name="fileName">The name that the server is told.</param>
    public FilePart(Stream content, string fileName)
        : this((object)content, fileName)
    {
    }

    /// <summary>A part that is in memory.</summary>
    /// <param name="content">The content.</param>
    /// <param name="fileName">The name that the server is told.</param>
    public FilePart(ReadOnlyMemory<byte> content, string fileName)
        : this((object)content, fileName)
    {
    }

    /// <summary>A part that is read from a file.</summary>
    /// <param name="content">The content.</param>
    /// <param name="fileName">The name that the server is told.</param>
    public FilePart(FileRange content, string fileName)
        : this((object)content, fileName)
    {
    }

    private FilePart(object content, string fileName)
    {
        ArgumentNullException.ThrowIfNull(content);
        ArgumentNullException.ThrowIfNull(fileName);
        Content = content;
        FileName = fileName;
    }

    /// <summary>The name that the server is told.</summary>
    public string FileName { get; }

    /// <summary>The media type. The default is <c>application/octet-stream</c>.</summary>
    public string ContentType
    {
        get;
        init
        {
            HeaderBuilder.CheckValue("Content-Type"u8, Encoding.UTF8.GetBytes(value), nameof(ContentType));
            field = value;
        }
    } = BodyBuilder.OctetStream;

    internal object Content { get; }

    /// <summary>For a file that somebody uploaded, and so whose type may be missing or nonsense.</summary>
    internal static FilePart Of(StreamedBody content, string? fileName, string? contentType) => new(content, fileName ?? "")
    {
        ContentType = contentType is { Length: > 0 } && FieldRules.IsPortableValue(Encoding.UTF8.GetBytes(contentType)) ? contentType : BodyBuilder.OctetStream,
    };
}
