using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace HueClient;

/// <summary>Reads files as editors save them, and writes files that hold secrets.</summary>
internal static class TextFile
{
    private static readonly JsonDocumentOptions AsPeopleType = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    /// <summary>Reads UTF-8, or whatever a byte-order mark says. It does not guess at a code page.</summary>
    public static string Read(string path, ExitCode onFailure)
    {
        try
        {
            return File.ReadAllText(path, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            throw new CommandException(onFailure, $"{path} is not UTF-8. Save it as UTF-8 or as UTF-16.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(onFailure, $"{path} cannot be read: {error.Message}");
        }
    }

    public static JsonNode? ReadJson(string path, ExitCode onFailure)
    {
        var text = Read(path, onFailure);

        try
        {
            var json = JsonNode.Parse(text, documentOptions: AsPeopleType);

            // Strings are decoded only when they are used.
            _ = json?.ToJsonString();
            return json;
        }
        catch (InvalidOperationException)
        {
            throw new CommandException(onFailure, $"{path} has an escape that is half of a character.");
        }
        catch (JsonException error)
        {
            // The parser's own message may quote the file, and so a key.
            var problem = text.Contains('\0', StringComparison.Ordinal)
                ? "looks like UTF-16 without a byte-order mark. Save it as UTF-8"
                : error.LineNumber is { } line ? $"is not valid JSON, at line {line + 1}" : "has a name twice in one object";

            throw new CommandException(onFailure, $"{path} {problem}.");
        }
    }

    /// <summary>Writes a file that only its owner can read. A crash leaves either the old one or the new one, whole.</summary>
    public static void WritePrivately(string path, string text)
    {
        var temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };

        // On Windows, the user's profile has the right permissions already.
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

            using (var file = new FileStream(temporary, options))
            {
                file.Write(Encoding.UTF8.GetBytes(text));
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }

            throw new CommandException(ExitCode.Failed, $"{path} cannot be written: {error.Message}");
        }
    }
}
