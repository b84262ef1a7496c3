using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A response that is another one, except for what a derived type overrides.</summary>
internal abstract class ResponseDecorator : Response
{
    protected ResponseDecorator(Response inner)
    {
        Inner = inner;
        RedirectedRequest = inner.RedirectedRequest;
        Credentials = inner.Credentials;
        IsWebSocket = inner.IsWebSocket;
    }

    public override int Status => Inner.Status;

    public override Version Version => Inner.Version;

    public override FieldList Fields => Inner.Fields;

    public override FieldList? Trailers => Inner.Trailers;

    public override string? ReasonPhrase => Inner.ReasonPhrase;

    public override HttpRequestMessage? RequestMessage => Inner.RequestMessage;

    protected Response Inner { get; }

    public override ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation) =>
        Inner.ReadAsync(destination, cancellation);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> data, CancellationToken cancellation) => Inner.WriteAsync(data, cancellation);

    public override ValueTask CompleteWritesAsync(CancellationToken cancellation) => Inner.CompleteWritesAsync(cancellation);

    public override void Dispose() => Inner.Dispose();
}
