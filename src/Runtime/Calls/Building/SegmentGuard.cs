using System.Text;

namespace Plait.Calls;

/// <summary>
/// Keeps arguments from changing which resource a path names: a segment that comes out empty, "." or ".." is dropped
/// or climbs up when a server resolves it (RFC 3986 §5.2.4).
/// </summary>
internal sealed class SegmentGuard
{
    private readonly List<(int Start, int End, string? Argument)> _values = [];

    public static ArgumentException Invalid(string? argument) =>
        new("A path segment must not be null, empty, \".\" or \"..\".", argument?.TrimStart('@'));

    /// <summary>Notes where an argument's text went.</summary>
    public void Note(int start, int end, string? argument) => _values.Add((start, end, argument));

    /// <summary>Checks every segment of <paramref name="path"/> that an argument had a part in, and forgets them.</summary>
    public void Check(ReadOnlySpan<byte> path)
    {
        foreach (var (start, end, argument) in _values)
        {
            if (start <= path.Length && IsUnsafe(Widen(path, start, Math.Min(end, path.Length))))
            {
                throw Invalid(argument);
            }
        }

        Clear();
    }

    public void Clear() => _values.Clear();

    private static ReadOnlySpan<byte> Widen(ReadOnlySpan<byte> path, int start, int end)
    {
        var nextSlash = path[end..].IndexOf((byte)'/');
        return path[(path[..start].LastIndexOf((byte)'/') + 1)..(nextSlash < 0 ? path.Length : end + nextSlash)];
    }

    /// <summary>A reserved expansion can span several segments. Its own slashes are the caller's to place.</summary>
    private static bool IsUnsafe(ReadOnlySpan<byte> segments)
    {
        foreach (var range in segments.Split((byte)'/'))
        {
            if (IsDotSegment(segments[range]))
            {
                return true;
            }
        }

        return segments.IsEmpty;
    }

    private static bool IsDotSegment(ReadOnlySpan<byte> segment)
    {
        for (var dots = 0; dots < 2; dots++)
        {
            var length = segment switch
            {
                [(byte)'.', ..] => 1,
                [(byte)'%', _, _, ..] when Ascii.EqualsIgnoreCase(segment[..3], "%2e"u8) => 3,
                _ => 0,
            };

            if (length == 0 || length == segment.Length)
            {
                return length > 0;
            }

            segment = segment[length..];
        }

        return false;
    }
}
