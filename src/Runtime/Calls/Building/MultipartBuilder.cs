using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Plait.Buffers;
using Plait.Calls;
using Plait.Transports;

namespace Plait.CompilerServices;

/// <summary>For generated code: builds a <c>multipart/form-data</c> body (RFC 7578) as browsers do. Nulls are left out.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MultipartBuilder
{
    private readonly ApiCall _call;

    private readonly List<StreamedBody> _pieces = [];

    /// <summary>What has been written since the last file.</summary>
    private readonly ByteBuffer _text = new();

    internal MultipartBuilder(ApiCall call)
    {
        _call = call;
    }

    /// <summary>Unguessable, so that no content can forge a part.</summary>
    internal string Boundary { get; } = "plait-" + RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <summary>Adds a part for a file or a value, or one for each item of a list.</summary>
    public void Add<T>(string name, T value, string? format = null, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (BinaryBodies.TryCreate(value, argument) is { } body)
        {
            AddFile(name, value, body, argument);
        }
        else if (ValueText.IsList(value, out var items))
        {
            foreach (var item in items)
            {
                Add(name, item, format, argument);
            }
        }
        else if (value is not null)
        {
            BeginPart(name, fileName: null, contentType: null, argument);
            _text.Write(ValueText.Format(value, format, _call.Scratch, argument));
            _text.Write("\r\n"u8);
        }
    }

    /// <summary>Adds a part for each entry of a dictionary.</summary>
    public void AddEntries<TValue>(
        IEnumerable<KeyValuePair<string, TValue>>? entries,
        [CallerArgumentExpression(nameof(entries))] string? argument = null)
    {
        foreach (var (name, value) in entries ?? [])
        {
            Add(name, value, format: null, argument);
        }
    }

    /// <summary>Adds a part that the serializer writes.</summary>
    public void AddSerialized<T>(string name, T value)
    {
        if (value is not null)
        {
            _call.Scratch.Clear();
            BeginPart(name, fileName: null, BodyCodec.Write(_call.Endpoint, value, _call.Scratch), argument: null);
            _text.Write(_call.Scratch.Span);
            _text.Write("\r\n"u8);
        }
    }

    internal StreamedBody Finish()
    {
        _text.WriteUtf8($"--{Boundary}--\r\n");
        EndText();
        return new SequenceBody(_pieces);
    }

    /// <summary>Names stay UTF-8, with only these three escaped (WHATWG HTML §4.10.22.8).</summary>
    private static string Quote(string name) => name
        .Replace("\"", "%22", StringComparison.Ordinal)
        .Replace("\r", "%0D", StringComparison.Ordinal)
        .Replace("\n", "%0A", StringComparison.Ordinal);

    private void AddFile<T>(string name, T value, StreamedBody body, string? argument)
    {
        // Servers treat a part as a file only if it has a file name.
        var fileName = value switch
        {
            FilePart part => part.FileName,
            FileInfo file => file.Name,
            FileRange range => Path.GetFileName(range.Path),
            FileStream stream => Path.GetFileName(stream.Name),
            _ => name,
        };

        BeginPart(name, fileName, (value as FilePart)?.ContentType ?? BodyBuilder.OctetStream, argument);
        EndText();
        _pieces.Add(body);
        _text.Write("\r\n"u8);
    }

    private void BeginPart(string name, string? fileName, string? contentType, string? argument)
    {
        var file = fileName is null ? "" : $"; filename=\"{Quote(fileName)}\"";
        var type = contentType is null ? "" : $"Content-Type: {contentType}\r\n";
        ValueText.Encode($"--{Boundary}\r\nContent-Disposition: form-data; name=\"{Quote(name)}\"{file}\r\n{type}\r\n", _text, argument);
    }

    private void EndText()
    {
        _pieces.Add(new MemoryBody(_text.Span.ToArray()));
        _text.Reset();
    }
}
