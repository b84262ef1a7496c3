using System.Text;

namespace Plait.Generator;

/// <summary>Indented lines of C#.</summary>
internal sealed class SourceWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _isAtStartOfBlock = true;

    public void Line(string text)
    {
        _text.Append(' ', 4 * _depth).Append(text).Append('\n');
        _isAtStartOfBlock = false;
    }

    /// <summary>Writes a statement that has line feeds, with all lines but its first further in.</summary>
    public void Lines(string text) => Line(text.Replace("\n", "\n" + new string(' ', 4 * (_depth + 1))));

    /// <summary>Leaves a blank line, unless nothing comes before it in its block.</summary>
    public void Separate()
    {
        if (!_isAtStartOfBlock)
        {
            _text.Append('\n');
            _isAtStartOfBlock = true;
        }
    }

    public void Open(string declaration)
    {
        Line(declaration);
        Line("{");
        _depth++;
        _isAtStartOfBlock = true;
    }

    public void Close(string after = "")
    {
        // A separation that nothing came after.
        if (_isAtStartOfBlock && _text[_text.Length - 2] == '\n')
        {
            _text.Length--;
        }

        _depth--;
        Line("}" + after);
    }

    public override string ToString() => _text.ToString();
}
