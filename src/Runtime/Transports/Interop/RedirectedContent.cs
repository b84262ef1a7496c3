using System.Net;

namespace Plait.Transports;

/// <summary>A caller's content, without the headers that a redirect did not carry on.</summary>
internal sealed class RedirectedContent : HttpContent
{
    private readonly HttpContent _original;

    /// <summary>Takes over <paramref name="original"/>.</summary>
    public RedirectedContent(HttpContent original, List<string> dropped)
    {
        _original = original;

        foreach (var (name, values) in original.Headers.NonValidated.Where(header => !dropped.Contains(header.Key)))
        {
            Headers.TryAddWithoutValidation(name, values);
        }
    }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) => _original.CopyToAsync(stream, context);

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken) =>
        _original.CopyToAsync(stream, context, cancellationToken);

    protected override bool TryComputeLength(out long length)
    {
        length = _original.Headers.ContentLength ?? 0;
        return _original.Headers.ContentLength is not null;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _original.Dispose();
        }

        base.Dispose(disposing);
    }
}
