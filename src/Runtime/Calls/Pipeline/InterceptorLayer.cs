using Plait.Transports;

namespace Plait.Calls;

/// <summary>Runs the user's interceptors. They get copies, so nothing that they keep is ever reused.</summary>
internal sealed class InterceptorLayer(ISender next, IReadOnlyList<Interceptor> interceptors) : ISender
{
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var attempts = new Attempts(next);
        SendRequest send = attempts.SendAsync;

        foreach (var interceptor in interceptors.Reverse())
        {
            var inner = send;
            send = (intercepted, token) => interceptor(intercepted, inner, token);
        }

        ApiReply? chosen = null;

        try
        {
            chosen = await send(new ApiRequest(request.Clone()), cancellation).ConfigureAwait(false);
            return chosen?.Inner ?? throw new InvalidOperationException("An interceptor returned null.");
        }
        finally
        {
            attempts.DisposeAllBut(chosen);
        }
    }

    private sealed class Attempts(ISender next)
    {
        private readonly List<ApiReply> _replies = [];
        private bool _isOver;

        public async ValueTask<ApiReply> SendAsync(ApiRequest request, CancellationToken cancellation)
        {
            ArgumentNullException.ThrowIfNull(request);

            // Attempts may overlap, as hedging does, and the stages below add fields while they run.
            var response = await next.SendAsync(request.Inner.Clone(), cancellation).ConfigureAwait(false);
            var reply = new ApiReply(new SharedResponse(response));

            lock (_replies)
            {
                _replies.Add(reply);

                if (!_isOver)
                {
                    return reply;
                }
            }

            reply.Dispose();
            return reply;
        }

        public void DisposeAllBut(ApiReply? chosen)
        {
            List<ApiReply> dropped;

            lock (_replies)
            {
                _isOver = true;
                dropped = _replies.FindAll(reply => reply != chosen);
            }

            dropped.ForEach(reply => reply.Dispose());
        }
    }

    /// <summary>Keeps a response from being recycled, as an interceptor could still dispose it afterwards.</summary>
    private sealed class SharedResponse(Response inner) : ResponseDecorator(inner);
}
