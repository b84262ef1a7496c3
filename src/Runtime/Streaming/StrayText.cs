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

    /// <summary>Those since the last event.</summary>
    private readonly ByteBuffer _lines = new();

    public int Length => _lines.Length;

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

        if (!isComment && (!isField || isMislabelled || !_lines.IsEmpty) && line.ContainsAnyExcept(Blanks))
        {
            _lines.Write(line);
            _lines.Write((byte)'\n');
        }
    }

    /// <summary>An event shows that the answer goes on, unless an error came before it.</summary>
    public void OnEvent()
    {
        if (!_lines.IsEmpty && ErrorMember.IsIn(_lines.Span))
        {
            Fail();
        }

        _lines.Reset();
    }

    /// <param name="unfinished">The part of an event with which the body ends.</param>
    public void OnEnd(ReadOnlySpan<byte> unfinished)
    {
        _lines.Write(unfinished);

        if (!_lines.IsEmpty)
        {
            Fail();
        }
    }

    private void Fail() => throw new StrayTextException(_lines.Span.Trim(Blanks), ErrorMember.IsIn(_lines.Span));
}
