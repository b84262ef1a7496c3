namespace Plait;

/// <summary>Sends a request on, to the next interceptor or to the transport. Each invocation is one more attempt.</summary>
/// <param name="request">The request.</param>
/// <param name="cancellation">Cancels this attempt.</param>
/// <returns>The reply, as soon as its headers have arrived.</returns>
public delegate ValueTask<ApiReply> SendRequest(ApiRequest request, CancellationToken cancellation);

/// <summary>Runs around a request, for example to log, sign, pace or retry it. Replies that it drops are disposed for it.</summary>
/// <param name="request">The request.</param>
/// <param name="next">Sends the request on.</param>
/// <param name="cancellation">Fires on the caller's cancellation and on the call's timeout.</param>
/// <returns>One of the replies that <paramref name="next"/> gave.</returns>
public delegate ValueTask<ApiReply> Interceptor(ApiRequest request, SendRequest next, CancellationToken cancellation);
