namespace Plait.Transports;

/// <summary>One stage on a request's way out. A stage leaves the request as it found it, so that it can be sent again.</summary>
internal interface ISender
{
    /// <summary>Completes when the response's header section has arrived. The caller disposes the response.</summary>
    ValueTask<Response> SendAsync(Request request, CancellationToken cancellation);
}
