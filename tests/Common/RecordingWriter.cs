using System.Text;

namespace Plait.Tests;

/// <summary>Output that a test can read, and wait for, while the program that writes it still runs.</summary>
public sealed class RecordingWriter : TextWriter
{
    private readonly StringBuilder _text = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value)
    {
        lock (_text)
        {
            _text.Append(value);
        }
    }

    public override string ToString()
    {
        lock (_text)
        {
            return _text.ToString().Replace("\r\n", "\n", StringComparison.Ordinal);
        }
    }

    public Task WaitForAsync(string text) => Waiting.UntilAsync(() => ToString().Contains(text, StringComparison.Ordinal));
}
