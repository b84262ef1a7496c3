using Plait.Transports;

namespace Plait.Calls;

/// <summary>Several bodies, one after another.</summary>
internal sealed class SequenceBody(IReadOnlyList<StreamedBody> pieces) : StreamedBody
{
    public override long? Length => pieces.All(piece => piece.Length is not null) ? pieces.Sum(piece => piece.Length) : null;

    public override bool CanReplay => pieces.All(piece => piece.CanReplay);

    public override bool IsKnownToReplay => pieces.All(piece => piece.IsKnownToReplay);

    public override async Task WriteToAsync(Stream destination, CancellationToken cancellation)
    {
        foreach (var piece in pieces)
        {
            await piece.WriteToAsync(destination, cancellation).ConfigureAwait(false);
        }
    }
}
