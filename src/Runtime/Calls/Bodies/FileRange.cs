namespace Plait;

/// <summary>A file, or a range of one, to send as a body or part. It is opened for each attempt and closed after it.</summary>
public sealed class FileRange
{
    /// <summary>Describes the range.</summary>
    /// <param name="path">The file.</param>
    /// <param name="offset">Where the range starts.</param>
    /// <param name="length">How many bytes it has, or null for the rest of the file.</param>
    public FileRange(string path, long offset = 0, long? length = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        ArgumentOutOfRangeException.ThrowIfNegative(length.GetValueOrDefault(), nameof(length));
        Path = path;
        Offset = offset;
        Length = length;
    }

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>Where the range starts.</summary>
    public long Offset { get; }

    /// <summary>How many bytes the range has, or null for the rest of the file.</summary>
    public long? Length { get; }
}
