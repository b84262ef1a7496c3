using Microsoft.Win32.SafeHandles;

namespace Plait.Testing;

/// <summary>The response for a file, before it is sent.</summary>
public sealed class FileResponse
{
    private readonly SafeFileHandle _file;

    internal FileResponse(SafeFileHandle file, long offset, long? length)
    {
        _file = file;
        FileSize = RandomAccess.GetLength(file);
        LastModified = File.GetLastWriteTimeUtc(file);

        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(offset, FileSize);
        ArgumentOutOfRangeException.ThrowIfNegative(length ?? 0, nameof(length));
        Offset = offset;
        Length = Math.Min(length ?? long.MaxValue, FileSize - offset);
    }

    /// <summary>The size of the whole file.</summary>
    public long FileSize { get; }

    /// <summary>When the file was last written.</summary>
    public DateTimeOffset LastModified { get; }

    /// <summary>Where the range starts.</summary>
    public long Offset { get; }

    /// <summary>How many bytes the range has.</summary>
    public long Length { get; }

    /// <summary>The status, by default 200. With 204 or 304 no content is sent.</summary>
    public int Status { get; set; } = 200;

    /// <summary>The headers. A content-length is added if there is none.</summary>
    public IList<HeaderField> Headers { get; } = [];

    internal async Task SendAsync(TestExchange exchange)
    {
        if (Status is 204 or 304)
        {
            await exchange.RespondAsync(Status, body: null, [.. Headers]).ConfigureAwait(false);
            return;
        }

        exchange.SendHeaders(Status, Headers.WithDefaults(new HeaderField("content-length", $"{Length}")));

        try
        {
            await CopyAsync(exchange.Body).ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            exchange.Reset(Http2ErrorCode.InternalError);
            return;
        }

        exchange.End();
    }

    private async Task CopyAsync(Stream body)
    {
        var buffer = new byte[Math.Min(Length, 64 * 1024)];

        for (var sent = 0L; sent < Length;)
        {
            var room = buffer.AsMemory(0, (int)Math.Min(buffer.Length, Length - sent));
            var count = await RandomAccess.ReadAsync(_file, room, Offset + sent).ConfigureAwait(false);
            sent += count > 0 ? count : throw new EndOfStreamException("The file has become shorter.");
            await body.WriteAsync(room[..count]).ConfigureAwait(false);
        }
    }
}
