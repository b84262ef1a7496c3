using System.ComponentModel;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Plait.Buffers;
using Plait.Calls;
using Plait.Dialing;

namespace Plait.CompilerServices;

/// <summary>For generated code: the token or URL of a page, as text, and as the value that the page before it held.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PageCursor
{
    private readonly object? _value;

    internal PageCursor(string text, object? value = null)
    {
        Text = text;
        _value = value;
    }

    /// <summary>The token as text.</summary>
    public string Text { get; }

    /// <summary>What tells it from other tokens. A library's time may round its text, as NodaTime's does to the second.</summary>
    internal string Identity => _value is IFormattable and IComparable and ValueType && !ValueKinds.IsPlatformType(_value.GetType()) ? $"{Text} {_value.GetHashCode()}" : Text;

    /// <summary>For a link, the origin that the list's credentials are for.</summary>
    internal Origin? Home { get; init; }

    /// <summary>Gives a shallow copy of a model, with a change.</summary>
    public static T Change<T>(T model, Action<T> change)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(change);

        var copy = (T)MemberwiseClone(model);
        (copy as OpenModel)?.Unshare();
        change(copy);
        return copy;
    }

    /// <summary>Gives the token as a type that parses its text.</summary>
    public T Parse<T>()
        where T : IParsable<T> =>
        Convert(static text => typeof(T) == typeof(DateTime)
            ? (T)(object)DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind)
            : T.Parse(text, CultureInfo.InvariantCulture));

    /// <summary>Gives the value that the page held, or else what the text parses as.</summary>
    public T Convert<T>(Func<string, T>? parse) => _value switch
    {
        T value => value,
        _ when parse is not null => parse(Text),
        _ => throw new NotSupportedException($"{typeof(T).Name} cannot be made from text. To resume, pass the token as the method's argument."),
    };

    /// <summary>Returns null for a value that ends the list.</summary>
    /// <param name="value">What the page held.</param>
    /// <param name="asJson">Whether the token is sent as JSON, where <c>1</c> and <c>"1"</c> differ.</param>
    internal static PageCursor? Of(object? value, bool asJson)
    {
        if (value is null)
        {
            return null;
        }

        if (ValueKinds.Of(value) == ValueKind.Json)
        {
            var json = JsonValues.ToElement(value);
            var isEnd = json.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined || JsonValues.TextOf(json) is "";
            return isEnd ? null : new PageCursor((asJson ? null : JsonValues.TextOf(json)) ?? json.GetRawText(), value is JsonElement ? null : value);
        }

        var text = Encoding.UTF8.GetString(ValueText.Format(value, format: null, new ByteBuffer(), argument: null));
        var isQuoted = asJson && value is not (int or long or uint or ulong or decimal);
        return text.Length == 0 ? null : new PageCursor(isQuoted ? $"\"{JsonEncodedText.Encode(text)}\"" : text, value);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object MemberwiseClone(object model);
}
