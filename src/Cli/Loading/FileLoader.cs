using System.Text;
using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Fetches files, and parses each as JSON or YAML.</summary>
internal sealed partial class FileLoader(Limits limits)
{
    private static readonly TimeSpan FetchTimeout = TimeSpan.FromSeconds(100);

    private long _loaded;

    /// <exception cref="ImportException">The file cannot be read.</exception>
    public Node Load(SourceFile file)
    {
        var text = Decode(ReadBytes(file), file).Replace("\r\n", "\n", StringComparison.Ordinal);
        return JsonStart().IsMatch(text) ? new JsonTree(Encoding.UTF8.GetBytes(text), file, limits).Read() : new YamlTree(text, file, limits).Read();
    }

    /// <summary>YAML in flow style starts with a brace too, but seldom quotes its keys.</summary>
    [GeneratedRegex("""^\s*(//|/\*|\[|\{\s*["/}])""")]
    private static partial Regex JsonStart();

    /// <summary>Without a byte-order mark, the zeros of the first character tell the encoding (YAML 1.2 §5.2).</summary>
    private static string Decode(byte[] bytes, SourceFile file)
    {
        Encoding encoding = bytes switch
        {
            [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, 0, 0, ..] or [_, 0, 0, 0, ..] => new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0xFE, 0xFF, ..] or [0, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true),
            [0xFF, 0xFE, ..] or [_, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true),
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
        };

        try
        {
            return encoding.GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException error)
        {
            var line = bytes.AsSpan(0, Math.Clamp(error.Index, 0, bytes.Length)).Count((byte)'\n') + 1;
            throw ImportException.At(file, line, $"this is not {encoding.WebName.ToUpperInvariant()} text. Save the file as UTF-8.");
        }
    }

    private byte[] ReadBytes(SourceFile file)
    {
        using var deadline = new CancellationTokenSource(FetchTimeout);

        try
        {
            return ReadBytesAsync(file, deadline.Token).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new ImportException($"{file.Name}: there is no such file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or HttpRequestException or ArgumentException or InvalidDataException)
        {
            throw new ImportException($"{file.Name}: {(Directory.Exists(file.Address.LocalPath) && file.Address.IsFile ? "this is a folder." : error.Message)}");
        }
        catch (OperationCanceledException)
        {
            throw new ImportException($"{file.Name}: it did not arrive within {FetchTimeout.TotalSeconds} s.");
        }
    }

    private async Task<byte[]> ReadBytesAsync(SourceFile file, CancellationToken deadline)
    {
        using var http = file.Address.IsFile ? null : new HttpClient(new Http2Handler());
        await using var source = http is null ? File.OpenRead(file.Address.LocalPath) : await http.GetStreamAsync(file.Address, deadline);
        using var bytes = new MemoryStream();
        var chunk = new byte[64 * 1024];

        while (await source.ReadAsync(chunk, deadline) is > 0 and var count)
        {
            _loaded += count;

            if (_loaded > (long)limits.MaxMegabytes * Limits.Megabyte)
            {
                throw new ImportException($"{file.Name}: the document has over {limits.MaxMegabytes} MB. To allow that, raise --max-size.");
            }

            bytes.Write(chunk, 0, count);
        }

        return bytes.ToArray();
    }
}
