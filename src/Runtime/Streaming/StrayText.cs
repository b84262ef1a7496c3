using System.Buffers;
using System.Text;
using Plait.Buffers;

namespace Plait.Streaming;

/// <summary>
/// The lines that the standard ignores. A server that fails in the middle of an answer often writes its error just so, as
/// bare JSON or in a field of its own, and no reconnect will follow to make up for it.
/// </summary>
/// <param name="isMislabelled">Whether the body is only supposed to be events, so that an unknown field is no sign that it is.</param>
internal sealed class StrayText(bool isMislabelled)
{
    private static readonly SearchValues<byte> NameBytes = SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"u8);

    /// <summary>Those since the last event, or null if there are none.</summary>
    private ByteBuffer? _lines;

    public int Length => _lines?.Length ?? 0;

    private static ReadOnlySpan<byte> Blanks => " \t\n"u8;

    /// <exception cref="StrayTextException">The line is a field called <c>error</c>.</exception>
    public void OnUnknownLine(ReadOnlySpan<byte> line)
    {
        var nameLength = line.IndexOfAnyExcept(NameBytes);
        var isField = nameLength >= 0 && line[nameLength] == ':';

        if (isField && Ascii.EqualsIgnoreCase(line[..nameLength], ErrorMember.Name) && line[(nameLength + 1)..].Trim(Blanks) is { IsEmpty: false } report)
        {
            throw new StrayTextException(report, isErrorReport: true);
        }

        var isComment = isField && nameLength == 0;
        var isUnknownField = isField && !NamesException(line[..nameLength]);

        if (!isComment && (!isUnknownField || isMislabelled || _lines is not null) && line.ContainsAnyExcept(Blanks))
        {
            _lines ??= new ByteBuffer();
            _lines.Write(line);
            _lines.Write((byte)'\n');
        }
    }

    /// <summary>An event shows that the answer goes on, unless an error came before it.</summary>
    /// <param name="isItem">False for a keep-alive or the end marker, which servers send after a failure too.</param>
    public void OnEvent(bool isItem)
    {
        if (_lines is null)
        {
            return;
        }

        ThrowIfReported([]);

        if (!isItem && _lines.Span.ContainsAny("{<:"u8))
        {
            throw Failure(_lines.Span);
        }

        _lines.Release();
        _lines = null;
    }

    /// <summary>Looks for an error's JSON, which other lines may come before.</summary>
    /// <param name="unfinished">A line that has no end.</param>
    public void ThrowIfReported(ReadOnlySpan<byte> unfinished)
    {
        ReadOnlySpan<byte> text = _lines is null ? unfinished : [.. _lines.Span, .. unfinished];
        var start = text is [(byte)'{', ..] ? 0 : text.IndexOf("\n{"u8) + 1;

        if (ErrorMember.IsIn(text[start..]))
        {
            throw Failure(text[start..]);
        }
    }

    /// <param name="unfinished">The part of an event with which the body ends.</param>
    public void OnEnd(ReadOnlySpan<byte> unfinished)
    {
        if (_lines is not null || !unfinished.IsEmpty)
        {
            throw Failure(_lines is null ? unfinished : [.. _lines.Span, .. unfinished]);
        }
    }

    /// <summary>A line such as "RuntimeError: out of memory" has the form of a field.</summary>
    private static bool NamesException(ReadOnlySpan<byte> name) => name.EndsWith("Error"u8) || name.EndsWith("Exception"u8);

    private static StrayTextException Failure(ReadOnlySpan<byte> text) => new(text.Trim(Blanks), ErrorMember.IsIn(text));
}
