using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Plait.Tests;

/// <summary>All of a value's state as text, with its types and private fields, and without a serializer.</summary>
internal static class Dump
{
    public static string Of(object? value) => value switch
    {
        null => "null",
        JsonElement element => element.ValueKind == JsonValueKind.Undefined ? "undefined" : $"element {element.GetRawText()}",
        JsonDocument document => $"document {document.RootElement.GetRawText()}",
        JsonNode node => $"{node.GetType().Name} {node.Options?.PropertyNameCaseInsensitive} {Try(() => node.ToJsonString())}",
        DateTime or DateTimeOffset => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        Memory<byte> bytes => Of(bytes.ToArray()),
        ReadOnlyMemory<byte> bytes => Of(bytes.ToArray()),
        Memory<int> numbers => Of(numbers.ToArray()),
        ReadOnlyMemory<float> numbers => Of(numbers.ToArray()),
        Uri uri => uri.OriginalString,
        string or IFormattable or bool => string.Create(CultureInfo.InvariantCulture, $"{value.GetType().Name} {value}"),
        IEnumerable items => $"{value.GetType()} [{Try(() => string.Join(", ", items.Cast<object?>().Select(Of)))}]",
        _ => $"{value.GetType().Name} {{ {string.Join(", ", Fields(value.GetType()).Select(field => $"{field.Name} = {Of(field.GetValue(value))}"))} }}",
    };

    private static IEnumerable<FieldInfo> Fields(Type? type) => type is null
        ? []
        : type.GetFields(BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Concat(Fields(type.BaseType));

    /// <summary>A node parses its text only when asked, and a default ImmutableArray has no items to give.</summary>
    private static string Try(Func<string> describe)
    {
        try
        {
            return describe();
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            return error.GetType().Name;
        }
    }
}
