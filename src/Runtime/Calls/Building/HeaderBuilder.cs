using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text;
using Plait.Buffers;
using Plait.Calls;
using Plait.Protocol;
using Plait.Transports;

namespace Plait.CompilerServices;

/// <summary>For generated code: sets a request's headers, from the outermost to the innermost. Each replaces the one before.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class HeaderBuilder
{
    private readonly ApiCall _call;

    internal HeaderBuilder(ApiCall call)
    {
        _call = call;
    }

    private FieldList Fields => _call.Request.Fields;

    private bool IsForOtherOrigin => !ReferenceEquals(_call.Request.Origin, _call.Request.Home) && !_call.Request.Origin.Equals(_call.Request.Home);

    /// <summary>Sets a header that was checked at build time.</summary>
    public void SetConstant(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value) => Fields.Set(name, value);

    /// <summary>Removes a header. For Authorization, that also keeps the token provider's out.</summary>
    public void Remove(ReadOnlySpan<byte> name)
    {
        Fields.Remove(name);
        _call.Request.IsAnonymous |= Ascii.EqualsIgnoreCase(name, "authorization"u8);
    }

    /// <summary>
    /// Follows the headers of the options and the interface. Any of them might be a credential, so a link to another
    /// origin keeps only those that are known not to be.
    /// </summary>
    public void EndClientHeaders()
    {
        if (!IsForOtherOrigin)
        {
            return;
        }

        var all = Fields.Clone();
        Fields.Reset();

        foreach (var field in all)
        {
            if (FieldMeanings.Of(field) is FieldMeaning.Intent or FieldMeaning.Content)
            {
                Fields.Add(field);
            }
        }
    }

    /// <summary>Sets a header to a value, or to the items of a list. Null removes it.</summary>
    public void Set<T>(
        ReadOnlySpan<byte> name,
        T value,
        string? format = null,
        [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        Fields.Remove(name);

        if (_call.Endpoint.IsRefitCompatible && format is null && RefitTexts.InHeader(value) is { } text)
        {
            Add(Fields, name, text, format, _call.Scratch, argument);
        }
        else
        {
            Add(Fields, name, value, format, _call.Scratch, argument);
        }
    }

    /// <summary>Sets a header for each entry of a dictionary.</summary>
    public void SetEntries<TValue>(
        IEnumerable<KeyValuePair<string, TValue>>? entries,
        [CallerArgumentExpression(nameof(entries))] string? argument = null)
    {
        var added = new FieldList();

        foreach (var (name, value) in entries ?? [])
        {
            var nameBytes = EncodeName(name, argument);
            Fields.Remove(nameBytes);
            Add(added, nameBytes, value, format: null, _call.Scratch, argument);
        }

        foreach (var field in added)
        {
            if (FieldRules.IsSingleValued(field.Name) && Fields.Contains(field.Name))
            {
                throw new ArgumentException($"The header '{PeerText.Printable(field.Name)}' can have only one value, and is given twice.", argument);
            }

            Fields.Add(field);
        }
    }

    /// <summary>Adds a cookie with a value, or with the items of a list joined by commas. Null adds none.</summary>
    public void AddCookie<T>(string name, T value, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is not null)
        {
            var items = ValueText.IsList(value, out var list) ? list.OfType<object>() : [value];
            var text = string.Join(',', items.Select(item => Cookies.Escape(ValueText.Format(item, format: null, _call.Scratch, argument))));
            Replace(Fields, "Cookie", Cookies.Append(Fields.GetString("cookie"u8), name, text), nameof(value));
        }
    }

    /// <summary>Sets the Authorization header. Null removes it.</summary>
    public void Authorize<T>(ReadOnlySpan<byte> scheme, T credentials, [CallerArgumentExpression(nameof(credentials))] string? argument = null)
    {
        var name = "Authorization"u8;
        Fields.Remove(name);

        if (credentials is not null)
        {
            var text = ValueText.Format(credentials, format: null, _call.Scratch, argument);
            ReadOnlySpan<byte> value = scheme.IsEmpty ? text : (byte[])[.. scheme, (byte)' ', .. text];
            CheckValue(name, value, argument);
            Fields.Add(name, value);
        }
    }

    internal static void Replace(FieldList fields, string name, string? value, string argument)
    {
        var nameBytes = EncodeName(name, argument);
        fields.Remove(nameBytes);
        Add(fields, nameBytes, value, format: null, new ByteBuffer(), argument);
    }

    internal static byte[] EncodeName(string name, string? argument)
    {
        var bytes = Encoding.UTF8.GetBytes(name ?? "");

        // The text may be a whole header line, value and all, so only what is valid of it is shown.
        var validLength = 0;

        while (validLength < bytes.Length && FieldRules.IsToken(bytes.AsSpan(validLength, 1)))
        {
            validLength++;
        }

        return bytes.Length > 0 && validLength == bytes.Length
            ? bytes
            : throw new ArgumentException($"The header name that starts with '{PeerText.Printable(bytes.AsSpan(0, validLength))}' is not a token.", argument);
    }

    internal static void CheckValue(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value, string? argument)
    {
        if (!FieldRules.IsPortableValue(value))
        {
            var message = $"The value of the header '{PeerText.Printable(name)}' must be printable ASCII, with no blank at either end.";
            throw new ArgumentException(message, argument?.TrimStart('@'));
        }

        if (FieldRules.IsConnectionSpecific(name, value))
        {
            throw new ArgumentException($"The header '{PeerText.Printable(name)}' is connection-specific, which HTTP/2 forbids.", argument?.TrimStart('@'));
        }
    }

    /// <summary>Adds a value, or the items of a list joined by commas (RFC 9110 §5.6.1).</summary>
    internal static void Add<T>(FieldList fields, ReadOnlySpan<byte> name, T value, string? format, ByteBuffer scratch, string? argument)
    {
        if (value is null)
        {
            return;
        }

        if (!ValueText.IsList(value, out var items))
        {
            var text = ValueText.Format(value, format, scratch, argument);
            CheckValue(name, text, argument);
            fields.Add(name, text);
            return;
        }

        var texts = items.OfType<object>().Select(item => Encoding.UTF8.GetString(ValueText.Format(item, format, scratch, argument))).ToList();
        Add(fields, name, texts.Count > 0 ? string.Join(Ascii.EqualsIgnoreCase(name, "cookie"u8) ? "; " : ", ", texts) : null, format: null, scratch, argument);
    }

    internal void Finish()
    {
        if (IsForOtherOrigin)
        {
            Fields.Remove("authorization"u8);
            Fields.Remove("proxy-authorization"u8);
            Fields.Remove("cookie"u8);
        }
    }
}
