using System.Text.Json;

namespace Plait.Streaming;

/// <summary>Finds the <c>error</c> in <c>{"error": …}</c>, which is how most APIs fail once their status has gone out.</summary>
internal static class ErrorMember
{
    public const string Name = "error";

    /// <param name="json">Any text.</param>
    /// <param name="mustBeAlone">Whether an object with other members is taken for data.</param>
    public static bool IsIn(ReadOnlySpan<byte> json, bool mustBeAlone = false) => MayBeIn(json) && Scan(json, mustBeAlone, takesList: false);

    /// <summary>Also finds the list <c>errors</c> of GraphQL and JSON:API.</summary>
    public static bool IsInPage(ReadOnlySpan<byte> json) => json.IndexOf("rror"u8) >= 0 && Scan(json, mustBeAlone: false, takesList: true);

    /// <summary>The search for one byte is much the cheaper, and settles it for many small items.</summary>
    public static bool MayBeIn(ReadOnlySpan<byte> json) => json.Contains((byte)'r') && json.IndexOf("rror\""u8) >= 0;

    private static bool Scan(ReadOnlySpan<byte> json, bool mustBeAlone, bool takesList)
    {
        var reader = new Utf8JsonReader(json);
        var hasError = false;
        var members = 0;

        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            {
                return false;
            }

            for (; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; members++)
            {
                var isError = reader.ValueTextEquals("error"u8) || reader.ValueTextEquals("Error"u8);
                var isList = takesList && (reader.ValueTextEquals("errors"u8) || reader.ValueTextEquals("Errors"u8));
                reader.Read();
                hasError |= (isError || (isList && reader.TokenType == JsonTokenType.StartArray)) && SaysSomething(reader);
                reader.Skip();
            }
        }
        catch (JsonException)
        {
            // Whoever reads it as an item reports that.
        }

        return hasError && (members == 1 || !mustBeAlone);
    }

    /// <summary>Sound items carry null, false, "", {} or [] there, and a number is as likely a measurement as a code.</summary>
    private static bool SaysSomething(Utf8JsonReader value) => value.TokenType switch
    {
        JsonTokenType.True => true,
        JsonTokenType.String => !value.ValueSpan.IsEmpty,
        JsonTokenType.StartObject or JsonTokenType.StartArray => value.Read() && value.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray),
        _ => false,
    };
}
