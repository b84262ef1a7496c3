using System.Globalization;
using System.Text.Json;

namespace Plait.Open;

/// <summary>Reads scalars as servers send them: numbers in quotes, whole numbers with a point, and times with no offset.</summary>
internal static class ScalarReaders
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly Dictionary<Type, ValueReader> ByType = new Scalar[]
    {
        new(typeof(string), JsonValueKind.String, Fits.Plain, text => text),
        new(typeof(bool), JsonValueKind.True, Fits.Plain, text => bool.TryParse(text, out var flag) ? flag : null),
        new(typeof(int), JsonValueKind.Number, Fits.Exact, text => int.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null),
        new(typeof(long), JsonValueKind.Number, Fits.Exact, text => long.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null),
        new(typeof(ulong), JsonValueKind.Number, Fits.Exact, text => ulong.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null),
        new(typeof(double), JsonValueKind.Number, Fits.Plain, text => double.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null),
        new(typeof(decimal), JsonValueKind.Number, Fits.Plain, text => decimal.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null),
        new(typeof(Guid), JsonValueKind.String, Fits.Exact, text => Guid.TryParse(text, out var id) ? id : null),
        new(typeof(DateOnly), JsonValueKind.String, Fits.Exact + 1, text => DateOnly.TryParseExact(text, "O", Invariant, DateTimeStyles.None, out var day) ? day : null),
        new(typeof(DateTimeOffset), JsonValueKind.String, Fits.Exact, text => ParseTime(text)),
        new(typeof(byte[]), JsonValueKind.String, Fits.Weak, ParseBase64),
    }.ToDictionary(reader => reader.Type, ValueReader (reader) => reader);

    public static ValueReader For(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;

        return type == typeof(JsonElement)
            ? new Raw()
            : ByType.GetValueOrDefault(type) ?? throw new NotSupportedException($"{type} is no scalar and no OpenValue. For a collection, use OpenType.List or OpenType.Map.");
    }

    /// <summary>The parser would also take "1.5" or "10:30", and fill the rest in from today.</summary>
    private static DateTimeOffset? ParseTime(string text) =>
        text is [_, _, _, _, '-', _, _, '-', ..] or [_, _, _, ',', ..] && DateTimeOffset.TryParse(text, Invariant, DateTimeStyles.AssumeUniversal, out var time) ? time : null;

    /// <summary>Either alphabet of RFC 4648, with or without padding.</summary>
    private static byte[]? ParseBase64(string text)
    {
        var standard = text.Replace('-', '+').Replace('_', '/');
        var bytes = new byte[text.Length];

        return Convert.TryFromBase64String(standard, bytes, out var length) || Convert.TryFromBase64String(standard.PadRight((text.Length + 3) / 4 * 4, '='), bytes, out length)
            ? bytes[..length]
            : null;
    }

    private sealed class Scalar(Type type, JsonValueKind kind, int fit, Func<string, object?> parse) : ValueReader
    {
        public Type Type => type;

        public override bool GivesMutable => type == typeof(byte[]);

        protected override bool LosesForm => true;

        public override object Read(JsonElement json) => Parse(json) ?? throw Mismatch(json, type.Name);

        public override int? Fit(JsonElement json, int depth) =>
            (json.ValueKind == JsonValueKind.False ? JsonValueKind.True : json.ValueKind) == kind && Parse(json) is not null ? fit : null;

        private object? Parse(JsonElement json) => json.ValueKind switch
        {
            JsonValueKind.String => parse(TextOf(json)),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => parse(json.GetRawText()),
            _ => null,
        };

        private static string TextOf(JsonElement json)
        {
            try
            {
                return json.GetString()!;
            }
            catch (InvalidOperationException error)
            {
                throw new JsonException("The text is not valid Unicode.", error);
            }
        }
    }

    private sealed class Raw : ValueReader
    {
        public override bool GivesMutable => false;

        public override object Read(JsonElement json) => json;

        public override int? Fit(JsonElement json, int depth) => Fits.Weak;
    }
}
