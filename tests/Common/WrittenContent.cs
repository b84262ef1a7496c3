using System.Net;

namespace Plait.Tests;

/// <summary>Content of a type that the platform does not know, written by a test.</summary>
internal sealed class WrittenContent(Func<Stream, Task> write, long? knownLength = null) : HttpContent
{
    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) => write(stream);

    protected override bool TryComputeLength(out long length)
    {
        length = knownLength ?? 0;
        return knownLength is not null;
    }
}
