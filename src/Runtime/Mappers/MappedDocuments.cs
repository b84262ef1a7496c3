using System.Text.Json;
using Plait.CompilerServices;

namespace Plait.Mappers;

/// <summary>Reads or writes a whole document with a mapper, and says where it fails as the serializer does.</summary>
internal static class MappedDocuments
{
    /// <summary>How the serializer knows that an exception of the reader's is about the document.</summary>
    private const string ReaderSource = "System.Text.Json.Rethrowable";

    private const string StepsKey = "Plait.JsonSteps";

    public static T Read<T>(ReadOnlySpan<byte> document, JsonMapper<T> mapper, MapperSettings settings)
    {
        scoped var json = new JsonInput(settings);
        json.Reader = new Utf8JsonReader(document, settings.ReaderOptions);

        try
        {
            json.Reader.Read();
            var value = mapper.Read(ref json);

            // Throws if anything follows.
            json.Reader.Read();
            return value;
        }
        catch (Exception error) when (NeedsPath(error))
        {
            throw Locate(error, document, in json);
        }
    }

    /// <summary>Reads a value that a converter has handed back to the serializer. Its paths start at that value.</summary>
    public static T ReadPart<T>(ref Utf8JsonReader reader, JsonMapper<T> mapper, MapperSettings settings)
    {
        var json = new JsonInput(reader, settings);

        try
        {
            var value = mapper.Read(ref json);
            reader = json.Reader;
            return value;
        }
        catch (Exception error) when (NeedsPath(error))
        {
            var path = PathOf(error, reader, in json);
            throw new JsonException($"{Describe(error)} Path: {path}.", path, lineNumber: null, bytePositionInLine: null, error);
        }
    }

    public static void Write<T>(Utf8JsonWriter writer, T value, JsonMapper<T> mapper, MapperSettings settings)
    {
        try
        {
            mapper.Write(new JsonOutput(writer, settings), value);
        }
        catch (Exception error) when (NeedsPath(error))
        {
            var path = $"${error.Data[StepsKey]}";
            throw new JsonException($"{error.Message} Path: {path}.", path, lineNumber: null, bytePositionInLine: null, error);
        }
    }

    /// <summary>As an exception filter, this notes each member that a failed write was inside, and catches nothing.</summary>
    public static bool NoteStep(Exception error, string? member)
    {
        if (member is not null && NeedsPath(error))
        {
            error.Data[StepsKey] = $".{member}{error.Data[StepsKey]}";
        }

        return false;
    }

    /// <summary>Takes the serializer's error in writing a value, whose path starts at that value, for one of the whole document.</summary>
    public static JsonException AsPart(JsonException error) => new(error.Message.Split(" Path: ")[0], error) { Data = { [StepsKey] = error.Path![1..] } };

    private static bool NeedsPath(Exception error) =>
        error is JsonException { Path: null } or ((InvalidOperationException or FormatException) and { Source: ReaderSource });

    private static bool IsAboutSyntax(Exception error) => error is JsonException { LineNumber: not null };

    private static string PathOf(Exception error, Utf8JsonReader start, in JsonInput json)
    {
        var offset = IsAboutSyntax(error) ? long.MaxValue : json.Reader.TokenStartIndex;
        return JsonPaths.Find(start, json.OpaqueStart == JsonInput.Nowhere ? offset : json.OpaqueStart);
    }

    private static string Describe(Exception error) => error switch
    {
        _ when IsAboutSyntax(error) => error.Message.Split(" LineNumber: ")[0],
        JsonException when error.Message != new JsonException().Message => error.Message,
        _ => "The JSON value could not be converted.",
    };

    private static JsonException Locate(Exception error, ReadOnlySpan<byte> document, in JsonInput json)
    {
        var path = PathOf(error, new Utf8JsonReader(document, json.Settings.ReaderOptions), in json);
        var before = document[..(int)Math.Min(json.Reader.BytesConsumed, document.Length)];
        var line = (error as JsonException)?.LineNumber ?? before.Count((byte)'\n');
        var column = (error as JsonException)?.BytePositionInLine ?? before.Length - before.LastIndexOf((byte)'\n') - 1;

        return new JsonException($"{Describe(error)} Path: {path} | LineNumber: {line} | BytePositionInLine: {column}.", path, line, column, error);
    }
}
