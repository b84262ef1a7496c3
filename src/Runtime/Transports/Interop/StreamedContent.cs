using System.Net;

namespace Plait.Transports;

/// <summary>A <see cref="StreamedBody"/> as an <see cref="HttpContent"/>.</summary>
internal sealed class StreamedContent(StreamedBody body) : HttpContent
{
    /// <summary>The latest. A handler may write its content several times, or never.</summary>
    public Upload? Upload { get; private set; }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        var upload = Upload = new Upload(body);
        using var link = cancellationToken.UnsafeRegister(static state => ((Upload)state!).Stop(), upload);

        try
        {
            // A handler waits for its content, so a source that ignores the token would outlast any timeout.
            await upload.SendAsync(stream, isExclusive: false).WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            upload.Stop();
        }
    }

    protected override bool TryComputeLength(out long length)
    {
        length = body.Length.GetValueOrDefault();
        return body.Length is not null;
    }
}
