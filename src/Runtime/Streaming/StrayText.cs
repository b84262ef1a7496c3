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

        if (!isComment && (!isField || isMislabelled || _lines is not null) && line.ContainsAnyExcept(Blanks))
        {
            _lines ??= new ByteBuffer();
            _lines.Write(line);
            _lines.Write((byte)'\n');
        }
    }

    /// <summary>An event shows that the answer goes on, unless an error came before it.</summary>
    public void OnEvent()
    {
        if (_lines is null)
        {
            return;
        }

        if (ErrorMember.IsIn(_lines.Span))
        {
            throw Failure(_lines.Span);
        }

        _lines.Release();
        _lines = null;
    }

    /// <param name="unfinished">The part of an event with which the body ends.</param>
    public void OnEnd(ReadOnlySpan<byte> unfinished)
    {
        if (_lines is not null || !unfinished.IsEmpty)
        {
            throw Failure(_lines is null ? unfinished : [.. _lines.Span, .. unfinished]);
        }
    }

    private static StrayTextException Failure(ReadOnlySpan<byte> text) => new(text.Trim(Blanks), ErrorMember.IsIn(text));
}
