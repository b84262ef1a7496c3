using System.Buffers;
using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Plait.Buffers;
using Plait.Mappers;

namespace Plait.Calls;

/// <summary>The one text form of an argument, the same in a path, query, header, form and part, and in every culture.</summary>
internal static class ValueText
{
    /// <summary>Whether a value is a sequence of values, as text is not.</summary>
    public static bool IsList<T>(T value, [NotNullWhen(true)] out IEnumerable? items)
    {
        items = value is IEnumerable and not (string or IFormattable) && !ValueKinds.IsBytes(value) ? (IEnumerable)value : null;
        return items is not null;
    }

    /// <summary>Gives the text as UTF-8, valid until <paramref name="scratch"/> is used again.</summary>
    /// <exception cref="ArgumentException">The value has no text form.</exception>
    public static ReadOnlySpan<byte> Format<T>([DisallowNull] T value, string? format, ByteBuffer scratch, string? argument)
    {
        scratch.Clear();
        format ??= DefaultFormat(value);

        // Through the type parameter, a struct is formatted without being boxed.
        if (value is IUtf8SpanFormattable and not char
            && ((IUtf8SpanFormattable)value).TryFormat(scratch.GetSpan(128), out var length, format, CultureInfo.InvariantCulture))
        {
            scratch.Advance(length);
        }
        else
        {
            Encode(ToText(value, format, argument), scratch, argument);
        }

        return scratch.Span;
    }

    /// <exception cref="ArgumentException">The text has half of a surrogate pair, which UTF-8 could only replace.</exception>
    public static void Encode(ReadOnlySpan<char> text, ByteBuffer output, string? argument)
    {
        var destination = output.GetSpan(Encoding.UTF8.GetByteCount(text));

        if (Utf8.FromUtf16(text, destination, out _, out var written, replaceInvalidSequences: false) != OperationStatus.Done)
        {
            throw new ArgumentException("The text has half of a surrogate pair, so it is not valid Unicode.", argument);
        }

        output.Advance(written);
    }

    /// <summary>Returns null for anything that System.Text.Json does not write as base64, which includes an ArraySegment.</summary>
    public static string? Base64Of<T>(T value) => value switch
    {
        byte[] bytes => Convert.ToBase64String(bytes),
        ReadOnlyMemory<byte> bytes => Convert.ToBase64String(bytes.Span),
        Memory<byte> bytes => Convert.ToBase64String(bytes.Span),
        _ => null,
    };

    /// <summary>ISO 8601 as System.Text.Json writes it, with no fraction of a second unless there is one.</summary>
    private static string? DefaultFormat<T>(T value) => value switch
    {
        DateTime => "yyyy-MM-ddTHH:mm:ss.FFFFFFFK",
        DateTimeOffset => "yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz",
        DateOnly => "yyyy-MM-dd",
        TimeOnly => "HH:mm:ss.FFFFFFF",
        _ => null,
    };

    private static string ToText<T>([DisallowNull] T value, string? format, string? argument) => value switch
    {
        string text => text,
        bool flag => flag ? "true" : "false",
        Enum member when format is null => EnumNames.Of(member),
        Uri uri => uri.OriginalString,
        _ when Base64Of(value) is { } base64 => base64,
        ArraySegment<byte> bytes => Convert.ToBase64String(bytes),
        JsonElement element when JsonValues.TextOf(element) is { } text => text,
        OpenUnion union when JsonValues.TextOf(union.ToJson()) is { } text => text,
        Stream or FileInfo or HttpContent => throw new ArgumentException("A file has no text form. Send it as the body, or as a part.", argument),
        IFormattable formattable => formattable.ToString(format, CultureInfo.InvariantCulture),
        _ => OwnText(value, argument),
    };

    /// <summary>The generator rules these out where it can. Behind <c>object</c> or a type parameter, they show only now.</summary>
    private static string OwnText(object value, string? argument)
    {
        var type = value.GetType();
        var text = value.ToString() ?? "";
        var isRecordDump = text.EndsWith(" }", StringComparison.Ordinal)
            && text.StartsWith(type.Name.StartsWith('<') ? "{" : $"{type.Name.Split('`')[0]} {{", StringComparison.Ordinal);

        var isPlatformDump = type.IsGenericType && type.Namespace?.StartsWith("System", StringComparison.Ordinal) == true;

        return isRecordDump || isPlatformDump || text == type.ToString()
            ? throw new ArgumentException($"{type.Name} has no text form. Implement IFormattable, or declare the parameter as that type.", argument)
            : text;
    }
}
