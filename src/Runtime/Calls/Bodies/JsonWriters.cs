using System.Text.Encodings.Web;
using System.Text.Json;
using Plait.Buffers;

namespace Plait.Calls;

/// <summary>Keeps one writer for each thread.</summary>
internal static class JsonWriters
{
    [ThreadStatic]
    private static Utf8JsonWriter? _idle;

    public static Utf8JsonWriter Take(ByteBuffer output, JavaScriptEncoder? encoder, bool indented)
    {
        var writer = _idle;
        _idle = null;

        if (writer is null || writer.Options.Encoder != encoder || writer.Options.Indented != indented)
        {
            return new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = encoder, Indented = indented });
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
