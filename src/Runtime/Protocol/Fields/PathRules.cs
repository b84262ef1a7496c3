namespace Plait.Protocol;

/// <summary>
/// What a <c>:path</c> may look like (RFC 9113 §8.3.1). The analyzers compile this file too, so it keeps to
/// .NET Standard 2.0.
/// </summary>
internal static class PathRules
{
    /// <summary>Returns the problem in words, or null.</summary>
    public static string? Check(ReadOnlySpan<byte> path, ReadOnlySpan<byte> method)
    {
        if (path is not [(byte)'/', ..] && !(path is [(byte)'*'] && method.SequenceEqual("OPTIONS"u8)))
        {
            return "the path does not start with a slash";
        }

        foreach (var octet in path)
        {
            if (octet is <= (byte)' ' or > (byte)'~' or (byte)'#')
            {
                return "the path has a character that must be percent-encoded";
            }
        }

        return null;
    }
}
