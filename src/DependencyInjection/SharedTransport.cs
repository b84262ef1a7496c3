namespace Plait.DependencyInjection;

/// <summary>The pool of all clients that bring none of their own. The container disposes it.</summary>
internal sealed class SharedTransport : IDisposable
{
    public Http2Transport Transport { get; } = new();

    public void Dispose() => Transport.Dispose();
}
