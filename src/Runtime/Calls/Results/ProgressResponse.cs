using System.Globalization;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>A response that reports how much of it has been read.</summary>
internal sealed class ProgressResponse(Response inner, IProgress<TransferProgress> progress) : ResponseDecorator(inner)
{
    private readonly long? _total =
        long.TryParse(inner.Fields.GetString("content-length"u8), NumberStyles.None, CultureInfo.InvariantCulture, out var length) ? length : null;

    private long _read;

    /// <summary>An error's body is not the download that the caller watches.</summary>
    public static async ValueTask<Response> WrapAsync(ValueTask<Response> pending, IProgress<TransferProgress> progress)
    {
        var response = await pending.ConfigureAwait(false);
        return response.IsSuccess ? new ProgressResponse(response, progress) : response;
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        var count = await Inner.ReadAsync(destination, cancellation).ConfigureAwait(false);

        if (count > 0)
        {
            _read += count;
            progress.Report(new TransferProgress(_read, _total));
        }

        return count;
    }
}
