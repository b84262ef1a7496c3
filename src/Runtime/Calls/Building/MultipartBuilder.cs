using System.Collections;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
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

    /// <summary>Takes the properties of a model, a part for each.</summary>
    public PairWriter Fields => field ??= new PairWriter(_call, _text, Escaping.Form) { Parts = this };

    /// <summary>Adds a part for a file or a value, or one for each item of a list.</summary>
    public void Add<T>(string name, T value, string? format = null, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (ValueText.IsList(value, out var items))
        {
            foreach (var item in items)
            {
                Add(name, item, format, argument);
            }
        }
        else if (value is not null)
        {
            AddOne(name, value, format, argument);
        }
    }

    /// <summary>Adds a value as if it were declared as the type that it has.</summary>
    public void AddUnknown<T>(string name, T value, string? format = null, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is null || IsPlain(value))
        {
            Add(name, value, format, argument);
        }
        else if (ValueKinds.Of(value) == ValueKind.Map && ValueKinds.EntriesOf(value).All(entry => entry.Key is string && IsPlain(entry.Value)))
        {
            AddEntries(ValueKinds.EntriesOf(value).Select(entry => KeyValuePair.Create((string)entry.Key!, entry.Value)), argument);
        }
        else
        {
            AddSerialized(name, value);
        }
    }

    /// <summary>Adds a part for each entry of a dictionary.</summary>
    public void AddEntries<TValue>(
        IEnumerable<KeyValuePair<string, TValue>>? entries,
        [CallerArgumentExpression(nameof(entries))] string? argument = null)
    {
        foreach (var (name, value) in entries ?? [])
        {
            Add(_call.Endpoint.JsonValues?.EntryKey(name) ?? name, value, format: null, argument);
        }
    }

    /// <summary>Adds a part that the serializer writes.</summary>
    public void AddSerialized<T>(string name, T value)
    {
        if (_call.Endpoint.IsRefitCompatible && value is IEnumerable<object?> models)
        {
            foreach (var model in models)
            {
                AddOneSerialized(name, model);
            }
        }
        else
        {
            AddOneSerialized(name, value);
        }
    }

    internal void AddOne<T>(string name, T value, string? format, string? argument)
    {
        if (_call.Body.Constants?.Contains(name) == true)
        {
            return;
        }

        var adapted = _call.AdaptFile(value!);

        if (adapted is HttpContent content)
        {
            AddContent(name, content, argument);
        }
        else if (BinaryBodies.TryCreate(adapted, argument) is { } body)
        {
            AddFile(name, adapted, body, argument);
        }
        else
        {
            BeginPart(name, fileName: null, _call.Endpoint.IsRefitCompatible ? "text/plain; charset=utf-8" : null, argument);
            _text.Write(_call.TextOf(value!, format, argument));
            _text.Write("\r\n"u8);
        }
    }

    internal void AddJsonText(string name, string json)
    {
        BeginPart(name, fileName: null, BodyCodec.JsonType, argument: null);
        _text.WriteUtf8(json);
        _text.Write("\r\n"u8);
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

    /// <summary>A value or file, or a list of them.</summary>
    private static bool IsPlain(object? value, int depth = 0) => value is null || ValueKinds.Of(value) switch
    {
        ValueKind.List => depth == 0 && ((IEnumerable)value).Cast<object?>().All(item => IsPlain(item, depth + 1)),
        var kind => kind is not (ValueKind.Map or ValueKind.Object or ValueKind.Json),
    };

    private void AddOneSerialized<T>(string name, T value)
    {
        if (value is not null)
        {
            _call.Scratch.Clear();
            BeginPart(name, fileName: null, BodyCodec.Write(_call, value, _call.Scratch), argument: null);
            _text.Write(_call.Scratch.Span);
            _text.Write("\r\n"u8);
        }
    }

    /// <summary>With its own headers. A disposition among them says what the part and its file are called.</summary>
    private void AddContent(string name, HttpContent content, string? argument)
    {
        var disposition = content.Headers.ContentDisposition;
        var headers = new StringBuilder();

        foreach (var (header, values) in content.Headers.NonValidated)
        {
            if (header is not ("Content-Disposition" or "Content-Length"))
            {
                HeaderBuilder.CheckValue(Encoding.ASCII.GetBytes(header), Encoding.UTF8.GetBytes(values.ToString()), argument);
                headers.Append(header).Append(": ").Append(values.ToString()).Append("\r\n");
            }
        }

        var fileName = disposition?.FileNameStar ?? disposition?.FileName?.Trim('"');
        BeginPart(disposition?.Name?.Trim('"') ?? name, fileName, contentType: null, argument, headers.ToString());
        AddBody(new HttpContentBody(content));
    }

    private void AddFile(string name, object value, StreamedBody body, string? argument)
    {
        // Servers treat a part as a file only if it has a file name.
        var fileName = value switch
        {
            FilePart { Content: ReopenedBody, FileName: "" } => name,
            FilePart part => part.FileName,
            FileInfo file => file.Name,
            FileRange range => Path.GetFileName(range.Path),
            FileStream stream => Path.GetFileName(stream.Name),
            _ => name,
        };

        BeginPart(name, fileName, (value as FilePart)?.ContentType ?? BodyBuilder.OctetStream, argument);
        AddBody(body);
    }

    private void AddBody(StreamedBody body)
    {
        EndText();
        _pieces.Add(body);
        _text.Write("\r\n"u8);
    }

    private void BeginPart(string name, string? fileName, string? contentType, string? argument, string otherHeaders = "")
    {
        var file = fileName is null ? "" : $"; filename=\"{Quote(fileName)}\"";
        var type = contentType is null ? "" : $"Content-Type: {contentType}\r\n";
        ValueText.Encode($"--{Boundary}\r\nContent-Disposition: form-data; name=\"{Quote(name)}\"{file}\r\n{type}{otherHeaders}\r\n", _text, argument);
    }

    private void EndText()
    {
        _pieces.Add(new MemoryBody(_text.Span.ToArray()));
        _text.Reset();
    }
}
