using System.Threading.Channels;
using Plait.Protocol;

namespace Plait.Connections;

/// <summary>Keeps the header sections of an <see cref="Http2Stream"/> for whoever asks, now or later.</summary>
internal sealed class ResponseListener : IResponseListener
{
    // The session limits how many there can be.
    private readonly Channel<Http2ResponseHead> _informational = Channel.CreateUnbounded<Http2ResponseHead>();
    private readonly TaskCompletionSource<Http2ResponseHead?> _head = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private ResponseListener(FieldList request)
    {
        IsConnect = request.GetString(":method"u8) == "CONNECT";
        Scheme = request.GetString(":scheme"u8);
        Authority = request.GetString(":authority"u8);
    }

    public bool IsConnect { get; }

    /// <summary>The request's.</summary>
    public string? Scheme { get; }

    /// <summary>The request's.</summary>
    public string? Authority { get; }

    public ChannelReader<Http2ResponseHead> Informational => _informational.Reader;

    /// <summary>Null if the stream closed first.</summary>
    public Task<Http2ResponseHead?> Head => _head.Task;

    public static ResponseListener AttachTo(Exchange exchange, FieldList request)
    {
        var listener = new ResponseListener(request);
        exchange.Listener = listener;
        return listener;
    }

    public void OnInformational(int status, FieldList fields) =>
        _informational.Writer.TryWrite(new Http2ResponseHead(status, HeaderList.CopyOf(fields)));

    public void OnHead(int status, FieldList fields) => Finish(new Http2ResponseHead(status, HeaderList.CopyOf(fields)));

    public void OnClosed(Fault? fault) => Finish(head: null);

    private void Finish(Http2ResponseHead? head)
    {
        _informational.Writer.TryComplete();
        _head.TrySetResult(head);
    }
}
