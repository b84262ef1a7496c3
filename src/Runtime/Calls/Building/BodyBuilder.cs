using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text;
using Plait.Buffers;
using Plait.Calls;
using Plait.Protocol;
using Plait.Transports;

namespace Plait.CompilerServices;

/// <summary>For generated code: sets a request's body and trailers.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BodyBuilder
{
    internal const string OctetStream = "application/octet-stream";

    private const string FormType = "application/x-www-form-urlencoded";

    private readonly ApiCall _call;
    private PairWriter? _form;
    private MultipartBuilder? _multipart;
    private List<Action<FieldList>>? _trailers;
    private string? _contentType;

    internal BodyBuilder(ApiCall call)
    {
        _call = call;
    }

    /// <summary>Hears of the body as it is sent.</summary>
    public IProgress<TransferProgress>? Progress { get; set; }

    internal ConstantFields? Constants { get; private set; }

    private Request Request => _call.Request;

    /// <summary>Gives a field of the body, which is yet to be set, a constant value.</summary>
    public void Fix(string name, object value)
    {
        Constants ??= new ConstantFields();
        Constants.Set(name, value);
    }

    /// <summary>Sends text, bytes, a stream, a file or HttpContent as it is, and serializes anything else.</summary>
    public void Set<T>(T value, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is string text)
        {
            SetText(text, argument);
        }
        else if (value is HttpContent content)
        {
            SetHttpContent(content);
        }
        else if (!typeof(T).IsValueType && value is not (null or FilePart) && _call.AdaptFile(value) is FilePart adapted)
        {
            Set(adapted, argument);
        }
        else if (_call.Endpoint.IsRefitCompatible && _call.Endpoint.Options.Serializer is null && ValueText.Base64Of(value) is { } base64)
        {
            SetText($"\"{base64}\"", argument);
            _contentType = BodyCodec.JsonType;
        }
        else if (BinaryBodies.TryCreate(value, argument) is { } body)
        {
            Request.StreamedBody = body;
            _contentType = (value as FilePart)?.ContentType ?? (value is Stream && _call.Endpoint.IsRefitCompatible ? null : OctetStream);
        }
        else
        {
            Serialize(value);
        }
    }

    /// <summary>Serializes a value of any type.</summary>
    public void Serialize<T>(T value)
    {
        if (value is not null)
        {
            Request.HasContent = true;
            _contentType = BodyCodec.Write(_call, value, Request.Content);
        }
        else if (_call.Endpoint.IsRefitCompatible && _call.Endpoint.Options.Serializer is null)
        {
            SetText("null", argument: null);
            _contentType = BodyCodec.JsonType;
        }
    }

    /// <summary>Sends the items as JSON Lines, each as soon as it is produced.</summary>
    public void SetLines<T>(IAsyncEnumerable<T>? items, bool isDuplex)
    {
        if (items is not null)
        {
            Request.StreamedBody = new JsonLinesBody<T>(items, _call.JsonWriter<T>(), isDuplex);
            _contentType = "application/x-ndjson";
        }
    }

    /// <summary>Starts a URL-encoded form.</summary>
    public PairWriter BeginForm()
    {
        Request.HasContent = true;
        _contentType = FormType;
        return _form ??= new PairWriter(_call, Request.Content, Escaping.Form);
    }

    /// <summary>Starts a multipart body.</summary>
    public MultipartBuilder BeginMultipart() => _multipart = new MultipartBuilder(_call);

    /// <summary>Adds a trailer field, unless the value is null.</summary>
    public void AddTrailer<T>(string name, T value, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is not null)
        {
            // Checked now, so that a bad value sends nothing.
            var field = new FieldList();
            HeaderBuilder.Add(field, Encoding.ASCII.GetBytes(name), value, format: null, _call.Scratch, argument);
            AddLateTrailer(name, () => field.Count > 0 ? Encoding.ASCII.GetString(field[0].Value) : null, argument);
        }
    }

    /// <summary>Adds a trailer field whose value is asked for once the body has been sent.</summary>
    public void AddLateTrailer<T>(string name, Func<T>? value, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is not null)
        {
            _trailers ??= [];
            _trailers.Add(fields => HeaderBuilder.Add(fields, Encoding.ASCII.GetBytes(name), value(), null, new ByteBuffer(), argument));
        }
    }

    internal void Finish()
    {
        WriteConstants();

        if (_multipart is not null)
        {
            // A declared type holds only if it is a multipart one, and still needs the boundary.
            var declared = MediaType.Of(Request.Fields).IsMultipart ? Request.Fields.GetString("content-type"u8) : null;
            Request.Fields.Remove("content-type"u8);
            Request.StreamedBody = _multipart.Finish();
            _contentType = $"{declared ?? "multipart/form-data"}; boundary={_multipart.Boundary}";
        }

        if (_contentType is not null && !Request.Fields.Contains("content-type"u8))
        {
            Request.Fields.Add("Content-Type"u8, _contentType);
        }

        if (Progress is not null && Request.HasBody)
        {
            Request.StreamedBody = new ProgressBody(TakeAsStreamedBody(), Progress);
        }

        if (_trailers is { } trailers)
        {
            Request.StreamedBody = TakeAsStreamedBody();
            Request.StreamedBody.Trailers = () => CollectTrailers(trailers);
        }
    }

    internal void Clear()
    {
        Progress = null;
        Constants = null;
        _multipart = null;
        _trailers = null;
        _contentType = null;
    }

    private static FieldList CollectTrailers(List<Action<FieldList>> trailers)
    {
        var fields = new FieldList();
        trailers.ForEach(add => add(fields));
        return fields;
    }

    private void WriteConstants()
    {
        if (Constants is not { } constants)
        {
            return;
        }

        // While they are set, the writers pass over their names.
        Constants = null;

        if (_multipart is not null || _contentType == FormType)
        {
            constants.WriteTo(_multipart?.Fields ?? _form!);
            return;
        }

        constants.WriteTo(Request.Content);
        Request.HasContent = true;
        _contentType ??= BodyCodec.JsonType;
    }

    private void SetText(string text, string? argument)
    {
        Request.HasContent = true;
        _contentType = "text/plain; charset=utf-8";

        // A Content-Type of the caller's own must not lie about the bytes.
        var declared = MediaType.Of(Request.Fields).Charset;
        var encoding = declared is null ? Encoding.UTF8 : TextBodies.FindEncoding(declared);

        if (encoding is null && !Ascii.IsValid(text))
        {
            throw new ArgumentException($"The text is not ASCII, and the declared charset, {declared}, is unknown.", argument);
        }

        if (encoding is null or UTF8Encoding)
        {
            ValueText.Encode(text, Request.Content, argument);
            return;
        }

        try
        {
            Request.Content.Write(encoding.GetBytes(text));
        }
        catch (EncoderFallbackException)
        {
            throw new ArgumentException($"The text has a character that the declared charset, {declared}, lacks.", argument);
        }
    }

    private void SetHttpContent(HttpContent content)
    {
        Request.StreamedBody = new HttpContentBody(content);

        // The caller's own headers win, except over a type that names a boundary.
        if (content is MultipartContent)
        {
            Request.Fields.Remove("content-type"u8);
        }

        foreach (var (name, values) in content.Headers.NonValidated)
        {
            if (!name.Equals("Content-Length", StringComparison.OrdinalIgnoreCase) && !Request.Fields.Contains(Encoding.ASCII.GetBytes(name)))
            {
                HeaderBuilder.Replace(Request.Fields, name, values.ToString(), nameof(content));
            }
        }
    }

    private StreamedBody TakeAsStreamedBody()
    {
        var body = Request.StreamedBody ?? new MemoryBody(Request.Content.Span.ToArray());
        Request.HasContent = false;
        Request.Content.Clear();
        return body;
    }
}
