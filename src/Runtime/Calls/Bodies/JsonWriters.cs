using System.Text.Json;
using Plait.Buffers;

namespace Plait.Calls;

/// <summary>Keeps one writer for each thread. Like the serializer's own, it does not validate the order of tokens.</summary>
internal static class JsonWriters
{
    [ThreadStatic]
    private static Utf8JsonWriter? _idle;

    public static Utf8JsonWriter Take(ByteBuffer output, JsonSerializerOptions options, bool indented)
    {
        var writer = _idle;
        _idle = null;

        if (indented)
        {
            return new Utf8JsonWriter(output, new JsonWriterOptions
            {
                Encoder = options.Encoder,
                SkipValidation = true,
                Indented = true,
                IndentCharacter = options.IndentCharacter,
                IndentSize = options.IndentSize,
                NewLine = options.NewLine,
            });
        }

        if (writer is null || writer.Options.Encoder != options.Encoder || writer.Options.Indented)
        {
            return new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = options.Encoder, SkipValidation = true });
        }

        writer.Reset(output);
        return writer;
    }

    /// <summary>Flushes a writer, and keeps it.</summary>
    public static void Finish(Utf8JsonWriter writer)
    {
        writer.Flush();
        writer.Reset(Stream.Null);
        _idle = writer;
    }
}
