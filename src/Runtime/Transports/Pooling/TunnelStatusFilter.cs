using System.Globalization;
using Plait.Buffers;

namespace Plait.Transports;

/// <summary>
/// Any 2xx opens a tunnel (RFC 9110 §9.3.6), but SocketsHttpHandler hands over its connection only after 200. This shows
/// it that status, and keeps the real one.
/// </summary>
internal sealed class TunnelStatusFilter(Stream connection) : AsyncStream
{
    private const int CodeOffset = 9;
    private const int CodeEnd = CodeOffset + 3;

    private bool _hasReadStatus;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public Stream Connection => connection;

    /// <summary>The status that the server sent, if that was a success.</summary>
    public int? Success { get; private set; }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        _hasReadStatus || buffer.Length < CodeEnd ? connection.ReadAsync(buffer, cancellationToken) : ReadStatusAsync(buffer, cancellationToken);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        connection.WriteAsync(buffer, cancellationToken);

    public override Task FlushAsync(CancellationToken cancellationToken) => connection.FlushAsync(cancellationToken);

    protected override void Dispose(bool disposing)
    {
        connection.Dispose();
        base.Dispose(disposing);
    }

    private async ValueTask<int> ReadStatusAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        var count = await connection.ReadAtLeastAsync(buffer, CodeEnd, throwOnEndOfStream: false, cancellation).ConfigureAwait(false);
        var code = buffer.Span[CodeOffset..CodeEnd];
        _hasReadStatus = true;

        if (count >= CodeEnd && int.TryParse(code, NumberStyles.None, CultureInfo.InvariantCulture, out var status) && status is >= 200 and < 300)
        {
            Success = status;
            "200"u8.CopyTo(code);
        }

        return count;
    }
}
