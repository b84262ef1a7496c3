using System.Globalization;
using System.Text;
using Plait.Declarations;

namespace Plait.Generator;

/// <summary>Small pieces of C#.</summary>
internal static class Syntax
{
    /// <summary>The round trip replaces half of a surrogate pair, which no UTF-8 literal can hold.</summary>
    public static string Utf8(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).ToLiteral() + "u8";

    public static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Arguments(params string?[] arguments) => string.Join(", ", arguments.Where(argument => argument is not null));

    public static string? Format(string? format) => format is null ? null : $"format: {format.ToLiteral()}";
}
